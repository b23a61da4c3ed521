package dev.requestarena.service.number;

import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;

import dev.requestarena.service.csv.Cell;
import dev.requestarena.service.csv.TableException;
import org.jspecify.annotations.Nullable;

/**
 * Reads the numbers of one column, and learns its decimal mark from the first cell that
 * shows it, however late that comes. For one thread and one file.
 */
public final class NumberColumn {

	/** The currencies that are written with a decimal point nearly everywhere. */
	private static final Pattern POINT_CURRENCY = Pattern.compile("(?!R\\$).*([$£¥￥₹₩]|USD|GBP)");

	public final String name;

	public final Missing missing;

	private final AmountParser parser = new AmountParser();

	private @Nullable DecimalMark mark;

	private int symbol = ShortNumbers.NO_MARK;

	/** The cell that showed the mark, unless it was given. */
	private @Nullable Cell evidence;

	private @Nullable Cell eitherPoint;

	private @Nullable Cell eitherComma;

	private final Decimal[] missingNumbers;

	/**
	 * A cell that is missing under one mark only, and was read as if that were a point.
	 */
	private @Nullable Cell maybeMissing;

	private String unit = "";

	private @Nullable Cell unitCell;

	/** Not zero once a number other than zero has had no unit. */
	private long bare;

	public NumberColumn(String name, @Nullable DecimalMark given, Missing missing) {
		this.name = name;
		this.missing = missing;
		this.missingNumbers = missing.numbers();
		if (given != null) {
			decide(given);
		}
	}

	private void decide(DecimalMark decided) {
		this.mark = decided;
		this.symbol = (decided == DecimalMark.POINT) ? '.' : ',';
	}

	/** Returns the decimal mark, if that is known yet. */
	public @Nullable DecimalMark mark() {
		return this.mark;
	}

	/** Holds the number that {@link #read} last found. */
	public Decimal value() {
		return this.parser.digits.value();
	}

	/** Reads a cell as {@link ShortNumbers} does, if that leaves nothing to learn. */
	public long readShort(byte[] bytes, int from, int to) {
		long packed = ShortNumbers.parse(bytes, from, to, this.symbol);
		if (this.missing.hasGiven && packed != ShortNumbers.NONE && (this.missing.isGiven(bytes, from, to)
				|| isMissing(value().set(ShortNumbers.unscaled(packed), ShortNumbers.scale(packed))))) {
			return ShortNumbers.NONE;
		}
		this.bare |= ShortNumbers.unscaled(packed) << Byte.SIZE;
		return packed;
	}

	private boolean isMissing(Decimal number) {
		for (Decimal each : this.missingNumbers) {
			if (each.compareWith(number) == 0) {
				return true;
			}
		}
		return false;
	}

	/** Tells whether cells will be read with a point unless the file hints at commas. */
	boolean needsHints() {
		return this.mark == null && (this.eitherPoint != null || (this.eitherComma != null && this.unitCell != null));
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
		Spelling spelling = this.missing.isGiven(bytes, from, to) ? Spelling.MISSING
				: this.parser.parse(bytes, from, to);
		if (spelling.isEither() && this.mark != null) {
			value().setScale(isThousands(spelling) ? 0 : value().scale());
			spelling = Spelling.PLAIN;
		}
		if (!spelling.isCertain() && !spelling.isEither()) {
			return spelling;
		}
		if (this.missing.hasGiven && hasMissingValue(spelling, bytes, from, to, line)) {
			return Spelling.MISSING;
		}
		if (this.parser.unit.isEmpty()) {
			this.bare |= value().signum();
		}
		else if (this.unitCell == null) {
			this.unit = this.parser.unit;
			this.unitCell = Cell.of(bytes, from, to, line);
		}
		else if (!this.unit.equals(this.parser.unit)) {
			return Spelling.OTHER_UNIT;
		}
		if (spelling == Spelling.EITHER_POINT && this.eitherPoint == null) {
			this.eitherPoint = Cell.of(bytes, from, to, line);
		}
		if (spelling == Spelling.EITHER_COMMA && this.eitherComma == null) {
			this.eitherComma = Cell.of(bytes, from, to, line);
		}
		return (spelling == Spelling.POINT || spelling == Spelling.COMMA) ? learn(spelling, bytes, from, to, line)
				: spelling;
	}

	private boolean hasMissingValue(Spelling spelling, byte[] bytes, int from, int to, long line) {
		boolean asDecimal = isMissing(value());
		boolean asThousands = spelling.isEither() ? isMissing(new Decimal().set(value()).setScale(0)) : asDecimal;
		this.maybeMissing = (asDecimal != asThousands) ? Cell.of(bytes, from, to, line) : this.maybeMissing;
		return isThousands(spelling) ? asThousands : asDecimal;
	}

	private Spelling learn(Spelling spelling, byte[] bytes, int from, int to, long line) {
		DecimalMark shown = (spelling == Spelling.POINT) ? DecimalMark.POINT : DecimalMark.COMMA;
		if (this.mark == null) {
			decide(shown);
			this.evidence = Cell.of(bytes, from, to, line);
		}
		return (this.mark == shown) ? Spelling.PLAIN : spelling;
	}

	/**
	 * Tells whether such cells hold a thousands separator; until the mark is known, as if
	 * it were a point.
	 */
	public boolean isThousands(Spelling either) {
		return (either == Spelling.EITHER_POINT) == (this.mark == DecimalMark.COMMA);
	}

	/**
	 * Settles a column at the end of the file. If no cell has shown its mark, that is a
	 * point, unless the file hints at a land of decimal commas. A currency speaks for a
	 * point or against it, and without one that speaks for it a comma is never guessed.
	 */
	public void settle(boolean hintOfCommas) {
		if (this.unitCell != null && this.unit.equals("%") && this.bare != 0) {
			throw TableException.malformed(this.unitCell.line(), this.name, this.unitCell.quoted()
					+ " is a percentage, but other numbers of the column have no unit. Write the column in one unit.");
		}
		Cell doubt = (this.mark == DecimalMark.COMMA) ? this.maybeMissing : null;
		if (this.mark == null && (hintOfCommas || !POINT_CURRENCY.matcher(this.unit).matches())) {
			boolean commasLikely = hintOfCommas || !(this.unit.isEmpty() || this.unit.equals("%"));
			doubt = (this.eitherComma != null) ? this.eitherComma : commasLikely ? this.eitherPoint : null;
		}
		if (doubt != null) {
			throw TableException.malformed(doubt.line(), this.name,
					doubt.quoted() + " may have a decimal mark or a thousands separator, and no "
							+ ((this.mark != null) ? "cell above it" : "cell of the column")
							+ " shows which. Pass decimal=point or decimal=comma.");
		}
		decide(Objects.requireNonNullElse(this.mark, DecimalMark.POINT));
	}

	/** Explains why {@link #read} found no usable number in a cell. */
	public TableException fault(Spelling spelling, Cell bad) {
		String cell = bad.quoted();
		return TableException.malformed(bad.line(), this.name, switch (spelling) {
			case OUT_OF_RANGE -> cell + " does not fit the " + Decimal.MAX_DIGITS + " digits of a number.";
			case POINT, COMMA -> cell + " needs a decimal " + spelling.name().toLowerCase(Locale.ROOT) + ", but "
					+ ((this.evidence != null)
							? this.evidence.cited() + " needs the other mark. Write the column with one decimal mark."
							: "the decimal parameter names the other mark. Correct one of them.");
			case OTHER_UNIT -> cell + " is in another unit than " + Objects.requireNonNull(this.unitCell).cited()
					+ ". Write the column in one unit.";
			default -> cell + " is not a number. " + Missing.remedy(bad);
		});
	}

}
