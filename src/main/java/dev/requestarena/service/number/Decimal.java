package dev.requestarena.service.number;

import java.math.BigDecimal;
import java.math.BigInteger;

/**
 * An exact decimal of up to 38 digits: a 128-bit integer over a power of ten. It is
 * mutable, so that a loop needs no object per value, and is for one thread.
 */
public final class Decimal {

	public static final int MAX_DIGITS = 38;

	/** The scale lies within this distance of zero. */
	public static final int MAX_SCALE = 999;

	/** A long holds any number of this many digits. */
	public static final int LONG_DIGITS = 18;

	private static final long[] POWERS = new long[LONG_DIGITS + 1];

	private static final Decimal TEN_TO_37 = new Decimal().set(BigInteger.TEN.pow(MAX_DIGITS - 1), 0);

	private static final Decimal TEN_TO_38 = new Decimal().set(BigInteger.TEN.pow(MAX_DIGITS), 0);

	private long high;

	private long low;

	private int scale;

	static {
		POWERS[0] = 1;
		for (int i = 1; i < POWERS.length; i++) {
			POWERS[i] = 10 * POWERS[i - 1];
		}
	}

	public static long tenTo(int exponent) {
		return POWERS[exponent];
	}

	/** Counts the digits of a number that is not negative; zero has none. */
	public static int digitsOf(long value) {
		// 1233 / 4096 is just under log10(2), so the guess is right or one too low.
		int guess = ((Long.SIZE - Long.numberOfLeadingZeros(value)) * 1233) >>> 12;
		return guess + (int) ((POWERS[guess] - 1 - value) >>> 63);
	}

	public long high() {
		return this.high;
	}

	public long low() {
		return this.low;
	}

	public int scale() {
		return this.scale;
	}

	public boolean fitsLong() {
		return this.high == (this.low >> 63);
	}

	public int signum() {
		return (this.high < 0) ? -1 : ((this.high | this.low) == 0) ? 0 : 1;
	}

	public Decimal set(long unscaled, int scale) {
		return set(unscaled >> 63, unscaled, scale);
	}

	public Decimal set(long high, long low, int scale) {
		this.high = high;
		this.low = low;
		this.scale = scale;
		return this;
	}

	public Decimal set(Decimal other) {
		return set(other.high, other.low, other.scale);
	}

	public Decimal set(BigInteger unscaled, int scale) {
		return set(unscaled.shiftRight(Long.SIZE).longValue(), unscaled.longValue(), scale);
	}

	public Decimal setScale(int scale) {
		this.scale = scale;
		return this;
	}

	void negate() {
		this.high = ~this.high + ((this.low == 0) ? 1 : 0);
		this.low = -this.low;
	}

	/** Multiplies the integer by ten and adds a digit, unless that makes 39 digits. */
	boolean appendDigit(int digit) {
		if (!isSmallerThan(TEN_TO_37)) {
			return false;
		}
		this.high = 10 * this.high + Math.unsignedMultiplyHigh(this.low, 10);
		this.low *= 10;
		addInteger(0, digit);
		return true;
	}

	private void addInteger(long otherHigh, long otherLow) {
		this.low += otherLow;
		this.high += otherHigh + ((Long.compareUnsigned(this.low, otherLow) < 0) ? 1 : 0);
	}

	/** Compares this integer's magnitude with a bound whose low word is not zero. */
	private boolean isSmallerThan(Decimal bound) {
		if (this.high < 0) {
			return this.high > ~bound.high
					|| (this.high == ~bound.high && Long.compareUnsigned(this.low, -bound.low) > 0);
		}
		return this.high < bound.high || (this.high == bound.high && Long.compareUnsigned(this.low, bound.low) < 0);
	}

	/** Keeps the value and raises the scale, or returns false if the digits run out. */
	public boolean raiseScale(int wanted) {
		for (; this.scale < wanted; this.scale++) {
			if (!appendDigit(0)) {
				return false;
			}
		}
		return true;
	}

	/** Adds, at the larger scale of the two. Returns false on overflow. */
	public boolean add(Decimal other) {
		int otherScale = other.scale;
		long otherHigh = other.high;
		long otherLow = other.low;
		boolean aligned = raiseScale(other.scale) && other.raiseScale(this.scale);
		addInteger(other.high, other.low);
		other.set(otherHigh, otherLow, otherScale);
		// A sum that wraps past 2^127 still has a magnitude above 10^38.
		return aligned && isSmallerThan(TEN_TO_38);
	}

	/** Returns a negative number, zero or a positive one, as this value is the lesser. */
	public int compareWith(Decimal other) {
		if (this.scale > other.scale) {
			return -other.compareWith(this);
		}
		int ownScale = this.scale;
		long ownHigh = this.high;
		long ownLow = this.low;
		int order = !raiseScale(other.scale) ? signum() : (this.high != other.high)
				? Long.compare(this.high, other.high) : Long.compareUnsigned(this.low, other.low);
		set(ownHigh, ownLow, ownScale);
		return order;
	}

	/**
	 * Writes the integer's digits, with no sign, so that they end at an index.
	 * @return the index of the first; zero has none
	 */
	public int writeDigits(byte[] target, int end) {
		long upper = (this.high < 0) ? ~this.high + ((this.low == 0) ? 1 : 0) : this.high;
		long lower = (this.high < 0) ? -this.low : this.low;
		int at = end;
		while (upper != 0 || lower < 0) {
			long middle = ((upper % 10) << 32) | (lower >>> 32);
			long bottom = ((middle % 10) << 32) | (lower & 0xFFFFFFFFL);
			upper /= 10;
			lower = ((middle / 10) << 32) | (bottom / 10);
			target[--at] = (byte) ('0' + bottom % 10);
		}
		for (; lower != 0; lower /= 10) {
			target[--at] = (byte) ('0' + lower % 10);
		}
		return at;
	}

	public BigDecimal toBigDecimal() {
		if (fitsLong()) {
			return BigDecimal.valueOf(this.low, this.scale);
		}
		// The low word is taken as signed, and the high one makes up for that.
		BigInteger upper = BigInteger.valueOf(this.high + (this.low >>> 63)).shiftLeft(Long.SIZE);
		return new BigDecimal(upper.add(BigInteger.valueOf(this.low)), this.scale);
	}

}
