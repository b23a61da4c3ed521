package dev.requestarena.json.internal.scan;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.stream.LongStream;

import tools.jackson.core.io.NumberInput;

import static dev.requestarena.json.internal.scan.JsonScanner.MISS;

/** A number where it lies in the input, and the digits that were gathered in passing. */
public final class NumberToken {

	/** A longer number is left to Jackson. */
	static final int LONGEST = 64;

	/** So many digits always fit a {@code long}. */
	private static final int LONG_DIGITS = 18;

	private static final int EXPONENT_DIGITS = 3;

	/**
	 * Each is exact as a {@code double} too, so that one division rounds as parsing does.
	 */
	private static final long[] POWERS_OF_TEN = LongStream.iterate(1, (power) -> 10 * power)
		.limit(LONG_DIGITS + 1)
		.toArray();

	private static final long EXACT_IN_DOUBLE = 1L << 53;

	private final JsonScanner in;

	private int start;

	private int end;

	/** All its digits as one signed number, which many digits overflow. */
	private long unscaled;

	private int digits;

	/** The digits after the point, or -1 if it has an exponent. */
	private int scale;

	NumberToken(JsonScanner in) {
		this.in = in;
	}

	private static boolean isDigit(int found) {
		return (char) (found - '0') <= 9;
	}

	int scan(int from) {
		return scan(from, true);
	}

	/** Checks a number, and leaves its value unknown. */
	public int pass(int from) {
		return scan(from, false);
	}

	private int scan(int from, boolean gather) {
		JsonScanner in = this.in;
		boolean negative = in.at(from) == '-';
		int first = negative ? from + 1 : from;
		this.start = from;
		this.unscaled = 0;
		this.scale = 0;
		int position = passDigits(first, gather);
		this.digits = position - first;
		boolean valid = position > first && (in.at(first) != '0' || position == first + 1);
		if (in.at(position) == '.') {
			int point = position + 1;
			position = passDigits(point, gather);
			this.scale = position - point;
			this.digits += position - point;
			valid &= position > point;
		}
		if (negative) {
			this.unscaled = -this.unscaled;
		}
		if (position >= in.limit) {
			return in.starve();
		}
		this.end = ((in.at(position) | 0x20) == 'e') ? passExponent(position + 1) : position;
		return (valid && this.end - from <= LONGEST) ? this.end : MISS;
	}

	/** Takes up to eight at a time, so that their number needs no branch. */
	private int passDigits(int from, boolean gather) {
		int position = from;
		int count;
		do {
			long values = this.in.word(position) ^ 0x3030303030303030L;
			count = Long.numberOfTrailingZeros(((values + 0x7676767676767676L) | values) & 0x8080808080808080L) >>> 3;
			if (gather) {
				this.unscaled = this.unscaled * POWERS_OF_TEN[count] + valueOf(values, count);
			}
			position += count;
		}
		while (count == Long.BYTES && position < this.in.limit);
		return position;
	}

	/** Joins the first digits of a word: in pairs, then in fours, then all. */
	private static long valueOf(long digits, int count) {
		int unused = (Long.BYTES - count) * Byte.SIZE / 2;
		long pairs = (((digits << unused << unused) * (1 + (10 << 8))) >>> 8) & 0x00FF00FF00FF00FFL;
		long fours = ((pairs * (1 + (100 << 16))) >>> 16) & 0x0000FFFF0000FFFFL;
		return (fours * (1 + (10_000L << 32))) >>> 32;
	}

	private int passExponent(int from) {
		int first = (this.in.at(from) == '+' || this.in.at(from) == '-') ? from + 1 : from;
		int position = first;
		while (position <= first + EXPONENT_DIGITS && isDigit(this.in.at(position))) {
			position++;
		}
		this.scale = -1;
		return (position > first && position <= first + EXPONENT_DIGITS) ? position : MISS;
	}

	/** Tells whether it has neither a point nor an exponent. */
	boolean isWhole() {
		return this.scale == 0;
	}

	/** Tells whether it is whole, and {@link #unscaled()} is its value. */
	boolean isLong() {
		return this.scale == 0 && (this.digits <= LONG_DIGITS
				|| (this.digits == LONG_DIGITS + 1 && (this.unscaled < 0) == (this.in.at(this.start) == '-')));
	}

	/** Tells whether {@link #unscaled()} and {@link #scale()} are its value. */
	boolean isShortDecimal() {
		return this.scale >= 0 && this.digits <= LONG_DIGITS;
	}

	/**
	 * Tells whether it is {@code -0}, whose sign Jackson's versions treat differently.
	 */
	boolean isMinusZero() {
		return this.unscaled == 0 && this.scale == 0 && this.in.at(this.start) == '-';
	}

	long unscaled() {
		return this.unscaled;
	}

	int scale() {
		return this.scale;
	}

	BigDecimal toDecimal() {
		return isShortDecimal() ? BigDecimal.valueOf(this.unscaled, this.scale) : new BigDecimal(text());
	}

	double toDouble() {
		if (isShortDecimal() && Math.abs(this.unscaled) <= EXACT_IN_DOUBLE) {
			double size = (double) Math.abs(this.unscaled) / (double) POWERS_OF_TEN[this.scale];
			return (this.in.at(this.start) == '-') ? -size : size;
		}
		return NumberInput.parseDouble(text(), true);
	}

	float toFloat() {
		return NumberInput.parseFloat(text(), true);
	}

	private String text() {
		return new String(this.in.bytes, this.start, this.end - this.start, StandardCharsets.ISO_8859_1);
	}

}
