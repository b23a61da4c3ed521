package dev.requestarena.service.number;

/**
 * What a cell shows when it is read as a number, apart from the rest of its column.
 */
public enum Spelling {

	/** Blank, or another of {@link Missing}. */
	MISSING,

	/** A number that is the same under either decimal mark, such as 1234. */
	PLAIN,

	/** A number only with a decimal point, such as 1.5 or 1,234,567. */
	POINT,

	/** A number only with a decimal comma, such as 1,5 or 1.234.567. */
	COMMA,

	/** Such as 1.234, whose point may be either mark. */
	EITHER_POINT,

	/** Such as 1,234, whose comma may be either mark. */
	EITHER_COMMA,

	/** A number with too many digits, or too large an exponent. */
	OUT_OF_RANGE,

	/** Inf, whose value has its sign and lies beyond every number. */
	INFINITE,

	/** A number in another unit than an earlier one of its column. */
	OTHER_UNIT,

	/** No number. */
	TEXT;

	/** Tells whether the cell by itself shows which finite number it is. */
	boolean isCertain() {
		return this == PLAIN || this == POINT || this == COMMA;
	}

	public boolean isEither() {
		return this == EITHER_POINT || this == EITHER_COMMA;
	}

}
