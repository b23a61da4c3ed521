package dev.requestarena.allocator;

import dev.requestarena.allocator.IntegralType.Kind;

/**
 * The ready-made element types. Any thread may use them, for ever.
 */
public final class ElementTypes {

	/** One byte, 0 or 1. */
	public static final IntegralType<Boolean> BOOLEAN = new IntegralType<>(Boolean.class, Kind.BOOLEAN, 1, 0, 1);

	/** One byte. */
	public static final IntegralType<Byte> BYTE = new IntegralType<>(Byte.class, Kind.BYTE, Byte.BYTES, Byte.MIN_VALUE,
			Byte.MAX_VALUE);

	/** Two bytes. */
	public static final IntegralType<Short> SHORT = new IntegralType<>(Short.class, Kind.SHORT, Short.BYTES,
			Short.MIN_VALUE, Short.MAX_VALUE);

	/** Two bytes, without a sign. */
	public static final IntegralType<Character> CHAR = new IntegralType<>(Character.class, Kind.CHAR, Character.BYTES,
			Character.MIN_VALUE, Character.MAX_VALUE);

	/** Four bytes. */
	public static final IntegralType<Integer> INT = new IntegralType<>(Integer.class, Kind.INT, Integer.BYTES,
			Integer.MIN_VALUE, Integer.MAX_VALUE);

	/** Eight bytes. */
	public static final IntegralType<Long> LONG = new IntegralType<>(Long.class, Kind.LONG, Long.BYTES, Long.MIN_VALUE,
			Long.MAX_VALUE);

	/** Four bytes. */
	public static final FloatingType<Float> FLOAT = new FloatingType<>(Float.class, Float.BYTES);

	/** Eight bytes. */
	public static final FloatingType<Double> DOUBLE = new FloatingType<>(Double.class, Double.BYTES);

	private ElementTypes() {
	}

}
