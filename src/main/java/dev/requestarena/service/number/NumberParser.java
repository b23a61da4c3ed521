package dev.requestarena.service.number;

import dev.requestarena.service.csv.Words;

/**
 * Reads a number with any marks and separators, but no unit. For one thread.
 */
public final class NumberParser {

	/** The minus sign and the curly apostrophe, in UTF-8. */
	private static final int MINUS = 0xE28892;

	private static final int APOSTROPHE = 0xE28099;

	private static final int GROUP = 3;

	private static final int NO_EXPONENT = Integer.MIN_VALUE;

	private final Decimal value = new Decimal();

	private byte[] bytes = new byte[0];

	private int at;

	private int end;

	/** Zeros read but not yet appended, as they need not count towards the 38 digits. */
	private int heldZeros;

	private boolean overflowed;

	/** Holds the last number, with an ambiguous mark taken as the decimal one. */
	public Decimal value() {
		return this.value;
	}

	public Spelling parse(byte[] cell, int from, int to) {
		this.bytes = cell;
		this.at = Words.skipSpaces(cell, from, to);
		this.end = to;
		if (this.at == to) {
			return Spelling.MISSING;
		}
		this.value.set(0, 0);
		this.heldZeros = 0;
		this.overflowed = false;
		boolean negative = !skip('+') && (skip('-') || skip(MINUS));
		boolean canGroup = peek(0) != '0';
		int leading = digits();
		canGroup &= leading >= 1 && leading <= GROUP;
		int separator = canGroup ? groups(leading) : 0;
		int mark = (peek(0) == '.' || peek(0) == ',') ? this.bytes[this.at++] : 0;
		int fraction = (mark != 0) ? digits() : 0;
		int exponent = exponent();
		if (Words.skipSpaces(cell, this.at, to) < to || leading + fraction == 0 || (mark != 0 && mark == separator)) {
			return Spelling.TEXT;
		}
		if (!finish(fraction, (exponent == NO_EXPONENT) ? 0 : exponent, negative)) {
			return Spelling.OUT_OF_RANGE;
		}
		if (canGroup && separator == 0 && fraction == GROUP && exponent == NO_EXPONENT) {
			return (mark == '.') ? Spelling.EITHER_POINT : Spelling.EITHER_COMMA;
		}
		if (mark == '.' || separator == ',') {
			return Spelling.POINT;
		}
		return (mark == ',' || separator == '.') ? Spelling.COMMA : Spelling.PLAIN;
	}

	/**
	 * Reads groups of three digits, or India's groups of two before a last one of three.
	 * A lone point or comma is left to be read as the decimal mark.
	 * @return the separator, or 0 if there are no groups
	 */
	private int groups(int leading) {
		int start = this.at;
		int separator = separator();
		int groups = 0;
		int pairs = 0;
		int last = start;
		for (int next = separator; next != 0 && next == separator; next = separator()) {
			int size = 0;
			while (isDigit(peek(size))) {
				size++;
			}
			boolean pair = size == 2 && separator == ',' && groups == 0 && leading <= 2;
			if (!pair && (size != GROUP || (pairs > 0 && groups > 0))) {
				break;
			}
			this.at += size;
			pairs += pair ? 1 : 0;
			groups += pair ? 0 : 1;
			last = pair ? last : this.at;
		}
		this.at = last;
		boolean lone = groups + pairs == 1 && (separator == '.' || separator == ',') && peek(0) != '.'
				&& peek(0) != ',';
		this.at = start;
		if (groups == 0 || lone) {
			return 0;
		}
		while (this.at < last) {
			separator();
			digits();
		}
		return separator;
	}

	private int separator() {
		int next = peek(0);
		if (next == '.' || next == ',' || next == ' ') {
			this.at++;
			return next;
		}
		int space = Words.wideSpace(this.bytes, this.at, this.end);
		this.at += space;
		return (space > 0) ? ' ' : (skip('\'') || skip(APOSTROPHE)) ? '\'' : 0;
	}

	private int digits() {
		int start = this.at;
		for (; isDigit(peek(0)); this.at++) {
			int digit = peek(0) - '0';
			if (digit == 0) {
				this.heldZeros += this.value.signum();
				continue;
			}
			appendHeldZeros();
			this.overflowed |= this.heldZeros > 0 || !this.value.appendDigit(digit);
		}
		return this.at - start;
	}

	private void appendHeldZeros() {
		while (this.heldZeros > 0 && this.value.appendDigit(0)) {
			this.heldZeros--;
		}
	}

	private int exponent() {
		int signs = (peek(1) == '+' || peek(1) == '-') ? 1 : 0;
		if ((peek(0) | 0x20) != 'e' || !isDigit(peek(1 + signs))) {
			return NO_EXPONENT;
		}
		boolean negative = peek(1) == '-';
		long exponent = 0;
		for (this.at += 1 + signs; isDigit(peek(0)); this.at++) {
			exponent = Math.min(10 * exponent + peek(0) - '0', Integer.MAX_VALUE);
		}
		return (int) (negative ? -exponent : exponent);
	}

	private boolean finish(int fraction, int exponent, boolean negative) {
		appendHeldZeros();
		long scale = (long) fraction - exponent - this.heldZeros;
		if (this.value.signum() == 0) {
			scale = Math.clamp(scale, 0, Math.min(fraction, Decimal.MAX_DIGITS));
		}
		if (negative) {
			this.value.negate();
		}
		this.value.setScale((int) scale);
		return !this.overflowed && Math.abs(scale) <= Decimal.MAX_SCALE;
	}

	private boolean skip(int symbol) {
		boolean found = (symbol < 0x80) ? peek(0) == symbol
				: peek(0) == symbol >> 16 && ((peek(1) << 8) | peek(2)) == (symbol & 0xFFFF);
		this.at += !found ? 0 : (symbol < 0x80) ? 1 : 3;
		return found;
	}

	private int peek(int ahead) {
		return (this.at + ahead < this.end) ? this.bytes[this.at + ahead] & 0xFF : 0;
	}

	private static boolean isDigit(int character) {
		return character >= '0' && character <= '9';
	}

}
