package dev.requestarena.service.number;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;

import dev.requestarena.service.csv.TableException;
import org.jspecify.annotations.Nullable;

/**
 * Reads the numbers of one column, and learns its decimal mark from the first cell that
 * shows it, however late that comes. For one thread and one file.
 */
public final class NumberColumn {

	private static final String REMEDY = "Pass decimal=point or decimal=comma";

	private final String name;

	private final NumberParser parser = new NumberParser();

	private @Nullable DecimalMark mark;

	private int symbol = ShortNumbers.NO_MARK;

	/** The cell that showed the mark, unless it was given. */
	private @Nullable Cell evidence;

	private @Nullable Cell eitherPoint;

	private @Nullable Cell eitherComma;

	public NumberColumn(String name, @Nullable DecimalMark given) {
		this.name = name;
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
		return ShortNumbers.parse(bytes, from, to, this.symbol);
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
		Spelling spelling = this.parser.parse(bytes, from, to);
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
	public static void settle(List<NumberColumn> columns, char delimiter) {
		boolean commasLikely = delimiter == ';' || columns.stream().anyMatch((each) -> each.mark == DecimalMark.COMMA);
		for (NumberColumn column : columns) {
			if (column.mark != null) {
				continue;
			}
			Cell doubt = (column.eitherComma != null) ? column.eitherComma : commasLikely ? column.eitherPoint : null;
			if (doubt != null) {
				throw TableException.malformed(doubt.line, column.name, doubt.quoted + " may have a decimal mark or a "
						+ "thousands separator, and no cell of the column shows which. " + REMEDY + ".");
			}
			column.decide(DecimalMark.POINT);
		}
	}

	/** Explains why {@link #read} found no usable number in a cell. */
	public TableException fault(Spelling spelling, byte[] bytes, int from, int to, long line) {
		String cell = Cell.of(bytes, from, to, line).quoted;
		return TableException.malformed(line, this.name, switch (spelling) {
			case OUT_OF_RANGE -> cell + " does not fit the " + Decimal.MAX_DIGITS + " digits of a number.";
			case POINT,
					COMMA ->
				cell + " needs a decimal " + spelling.name().toLowerCase(Locale.ROOT) + ", but "
						+ ((this.evidence != null)
								? this.evidence.quoted + " on line " + this.evidence.line
										+ " needs the other mark. Write the column with one decimal mark."
								: "the decimal parameter names the other mark. Correct one of them.");
			default -> cell + " is not a number. Correct it, or mark it as missing with a blank, NA, N/A, NULL or NaN.";
		});
	}

	private record Cell(String quoted, long line) {

		/** More than a message shows. */
		private static final int MAX_BYTES = 400;

		static Cell of(byte[] bytes, int from, int to, long line) {
			String text = new String(bytes, from, Math.min(to - from, MAX_BYTES), StandardCharsets.UTF_8);
			return new Cell(TableException.quote(text), line);
		}

	}

}
