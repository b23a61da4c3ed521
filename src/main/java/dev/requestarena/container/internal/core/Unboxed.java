package dev.requestarena.container.internal.core;

import java.util.Objects;

/**
 * How one code path takes objects, numbers and byte ranges without boxing. An operand is
 * two arguments, an object and a {@code long}:
 * <ul>
 * <li>a value and {@link #OBJECT};
 * <li>an array and a {@link #range};
 * <li>one of these constants, and the number's bits.
 * </ul>
 */
public enum Unboxed {

	LONG, DOUBLE,

	/** The element type's default value. */
	DEFAULT;

	public static final long OBJECT = -1;

	public static long range(byte[] bytes, int offset, int length) {
		Objects.checkFromIndexSize(offset, length, bytes.length);
		return ((long) offset << Integer.SIZE) | length;
	}

	public static int offset(long range) {
		return (int) (range >>> Integer.SIZE);
	}

	public static long bits(double value) {
		return Double.doubleToRawLongBits(value);
	}

}
