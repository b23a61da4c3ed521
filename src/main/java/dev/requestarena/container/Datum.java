package dev.requestarena.container;

import java.util.Objects;

import org.jspecify.annotations.Nullable;

/**
 * How one code path takes objects, numbers and byte ranges without boxing. A datum is two
 * arguments, an object and a {@code long}:
 * <ul>
 * <li>a value and {@link #OBJECT};
 * <li>an array and a {@link #range};
 * <li>one of these constants, and the number's bits.
 * </ul>
 */
enum Datum {

	LONG, DOUBLE,

	/** The element type's default value. */
	DEFAULT;

	static final long OBJECT = -1;

	static long range(byte[] bytes, int offset, int length) {
		Objects.checkFromIndexSize(offset, length, bytes.length);
		return ((long) offset << Integer.SIZE) | length;
	}

	static int offset(long range) {
		return (int) (range >>> Integer.SIZE);
	}

	static long bits(double value) {
		return Double.doubleToRawLongBits(value);
	}

	static <T> T nonNull(@Nullable T value) {
		return Objects.requireNonNull(value, "A container holds no null element, key or value");
	}

}
