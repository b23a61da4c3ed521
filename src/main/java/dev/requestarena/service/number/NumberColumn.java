package dev.requestarena.service.number;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;

import org.jspecify.annotations.Nullable;

import dev.requestarena.service.csv.Cell;
import dev.requestarena.service.csv.TableException;

/**
 * Reads the numbers of one column, and learns its decimal mark from the first cell that
 * shows it, however late that comes. For one thread and one file.
 */
public final class NumberColumn {

	private static final String REMEDY = "Pass decimal=point or decimal=comma";

	private static final Pattern INFINITY = Pattern.compile("(?i)[-+]?inf(inity)?");

	private final String name;

	private final NumberParser parser = new NumberParser();

	private @Nullable DecimalMark mark;

	private int symbol = ShortNumbers.NO_MARK;

	/** The cell that showed the mark, unless it was given. */
	private @Nullable Cell evidence;

	private @Nullable Cell eitherPoint;

	private @Nullable Cell eitherComma;

	private final Missing missing;

	private final boolean missingGiven;

	private String unit = "";

	private @Nullable Cell unitCell;

	/** Not zero once a number other than zero has had no unit. */
	private long bare;

	public NumberColumn(String name, @Nullable DecimalMark given, Missing missing) {
		this.name = name;
		this.missing = missing;
		this.missingGiven = missing.hasGiven();
		if (given != null) {
			decide(given);
		}
	}

	private void decide(DecimalMark decided) {
		this.mark = decided;
		this.symbol = decided.symbol;
	}

	public String name() {
		return this.name;
	}

	/** Holds the number that {@link #read} last found. */
	public Decimal value() {
		return this.parser.value();
	}

	/** Reads a cell as {@link ShortNumbers} does, if that leaves nothing to learn. */
	public long readShort(byte[] bytes, int from, int to) {
		long packed = (this.missingGiven && this.missing.isGiven(bytes, from, to)) ? ShortNumbers.NONE
				: ShortNumbers.parse(bytes, from, to, this.symbol);
		this.bare |= ShortNumbers.unscaled(packed) << Byte.SIZE;
		return packed;
	}

	/**
	 * Tells whether cells are waiting for evidence that a point is their decimal mark.
	 */
	public boolean doubtsPoint() {
		return this.mark == null && this.eitherPoint != null;
	}

	private Spelling parse(byte[] bytes, int from, int to, long line) {
		if (this.missingGiven && this.missing.isGiven(bytes, from, to)) {
			return Spelling.MISSING;
		}
		Spelling spelling = this.parser.parse(bytes, from, to);
		if (spelling != Spelling.TEXT) {
			this.bare |= (spelling != Spelling.MISSING) ? value().signum() : 0;
			return spelling;
		}
		if (this.missing.is(bytes, from, to)) {
			return Spelling.MISSING;
		}
		Adorned adorned = Adorned.of(bytes, from, to);
		if (adorned == null) {
			return infinity(bytes, from, to);
		}
		spelling = adorned.readWith(this.parser);
		if (spelling == Spelling.TEXT || adorned.unit().isEmpty()) {
			this.bare |= (spelling != Spelling.TEXT) ? value().signum() : 0;
			return spelling;
		}
		if (this.unitCell == null) {
			this.unit = adorned.unit();
			this.unitCell = Cell.of(bytes, from, to, line);
		}
		return this.unit.equals(adorned.unit()) ? spelling : Spelling.OTHER_UNIT;
	}

	private Spelling infinity(byte[] bytes, int from, int to) {
		boolean possible = to - from <= 12
				&& ((bytes[to - 1] | 0x20) == 'f' || (bytes[to - 1] | 0x20) == 'y' || bytes[to - 1] == ' ');
		String text = possible ? new String(bytes, from, to - from, StandardCharsets.ISO_8859_1).strip() : "";
		if (!possible || !INFINITY.matcher(text).matches()) {
			return Spelling.TEXT;
		}
		value().set(text.startsWith("-") ? -1 : 1, 0);
		return Spelling.INFINITE;
	}

	/**
	 * Reads a cell. A number that is settled is {@code PLAIN}, and one that waits for the
	 * mark keeps its {@code EITHER} spelling. {@code POINT} or {@code COMMA} means that
	 * it contradicts an earlier cell.
	 */
	public Spelling read(byte[] bytes, int from, int to, long line) {
		long packed = readShort(bytes, from, to);
		if (packed != ShortNumbers.NONE) {
			value().set(ShortNumbers.unscaled(packed), ShortNumbers.scale(packed));
			return Spelling.PLAIN;
		}
		Spelling spelling = parse(bytes, from, to, line);
		return switch (spelling) {
			case POINT, COMMA -> learn(spelling, bytes, from, to, line);
			case EITHER_POINT, EITHER_COMMA -> postpone(spelling, bytes, from, to, line);
			default -> spelling;
		};
	}

	private Spelling learn(Spelling spelling, byte[] bytes, int from, int to, long line) {
		DecimalMark shown = (spelling == Spelling.POINT) ? DecimalMark.POINT : DecimalMark.COMMA;
		if (this.mark == null) {
			decide(shown);
			this.evidence = Cell.of(bytes, from, to, line);
		}
		return (this.mark == shown) ? Spelling.PLAIN : spelling;
	}

	private Spelling postpone(Spelling spelling, byte[] bytes, int from, int to, long line) {
		if (this.mark != null) {
			value().setScale(isThousands(spelling) ? 0 : value().scale());
			return Spelling.PLAIN;
		}
		if (spelling == Spelling.EITHER_POINT && this.eitherPoint == null) {
			this.eitherPoint = Cell.of(bytes, from, to, line);
		}
		if (spelling == Spelling.EITHER_COMMA && this.eitherComma == null) {
			this.eitherComma = Cell.of(bytes, from, to, line);
		}
		return spelling;
	}

	/** Tells, once the mark is known, whether such cells hold a thousands separator. */
	public boolean isThousands(Spelling either) {
		return (either == Spelling.EITHER_POINT) == (this.mark == DecimalMark.COMMA);
	}

	/**
	 * Settles the columns that the whole file has left open. A comma is never guessed. A
	 * point is the decimal mark, unless the file hints at a land of decimal commas.
	 */
	public static void settle(List<NumberColumn> columns, boolean hintOfCommas) {
		boolean commasLikely = hintOfCommas || columns.stream().anyMatch((each) -> each.mark == DecimalMark.COMMA);
		for (NumberColumn column : columns) {
			if (column.unitCell != null && column.unit.equals("%") && column.bare != 0) {
				throw TableException.malformed(column.unitCell.line(), column.name, column.unitCell.quoted()
						+ " is a percentage, but other numbers of the column have no unit. Write the column in one unit.");
			}
			if (column.mark != null) {
				continue;
			}
			Cell doubt = (column.eitherComma != null) ? column.eitherComma : commasLikely ? column.eitherPoint : null;
			if (doubt != null) {
				throw TableException.malformed(doubt.line(), column.name,
						doubt.quoted() + " may have a decimal mark or a "
								+ "thousands separator, and no cell of the column shows which. " + REMEDY + ".");
			}
			column.decide(DecimalMark.POINT);
		}
	}

	/** Explains why {@link #read} found no usable number in a cell. */
	public TableException fault(Spelling spelling, byte[] bytes, int from, int to, long line) {
		String cell = Cell.of(bytes, from, to, line).quoted();
		return TableException.malformed(line, this.name, switch (spelling) {
			case OUT_OF_RANGE -> cell + " does not fit the " + Decimal.MAX_DIGITS + " digits of a number.";
			case POINT, COMMA -> cell + " needs a decimal " + spelling.name().toLowerCase(Locale.ROOT) + ", but "
					+ ((this.evidence != null)
							? this.evidence.cited() + " needs the other mark. Write the column with one decimal mark."
							: "the decimal parameter names the other mark. Correct one of them.");
			case OTHER_UNIT -> cell + " is in another unit than " + Objects.requireNonNull(this.unitCell).cited()
					+ ". Write the column in one unit.";
			default -> cell + " is not a number. " + Missing.remedy(bytes, from, to);
		});
	}

}
