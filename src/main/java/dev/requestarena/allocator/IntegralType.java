package dev.requestarena.allocator;

import java.util.List;

import dev.requestarena.allocator.internal.text.SeededHash;

/**
 * The element type of a whole number, or of what is stored as one: a {@code char}, a
 * {@code boolean} as 0 or 1, an enum constant as its ordinal. Its {@code long} methods do
 * not box. It is immutable; any thread may use it, for ever.
 */
public final class IntegralType<T> extends ElementType<T> {

	private final Kind kind;

	private final long min;

	private final long max;

	private final List<?> constants;

	IntegralType(Class<T> javaType, Kind kind, int byteSize, long min, long max) {
		super(javaType, byteSize, byteSize);
		this.kind = kind;
		this.min = min;
		this.max = max;
		this.constants = javaType.isEnum() ? List.of(javaType.getEnumConstants()) : List.of();
	}

	static <T> IntegralType<T> ofEnum(Class<T> type) {
		int count = type.getEnumConstants().length;
		return new IntegralType<>(type, Kind.ENUM, (count <= 128) ? Byte.BYTES : Integer.BYTES, 0, count - 1L);
	}

	/** Reads an element without boxing it. */
	public long readLong(Store store, long at) {
		return switch (byteSize()) {
			case Long.BYTES -> store.getLong(at);
			case Integer.BYTES -> store.getInt(at);
			case Short.BYTES -> (this.kind == Kind.CHAR) ? (char) store.getShort(at) : store.getShort(at);
			default -> store.getByte(at);
		};
	}

	/**
	 * Constructs or replaces an element without boxing it.
	 * @throws IllegalArgumentException if it is outside this type's range
	 */
	public void writeLong(Store store, long at, long value) {
		switch (byteSize()) {
			case Long.BYTES -> store.setLong(at, value);
			case Integer.BYTES -> store.setInt(at, (int) checkRange(value));
			case Short.BYTES -> store.setShort(at, (short) checkRange(value));
			default -> store.setByte(at, (byte) checkRange(value));
		}
	}

	/**
	 * Returns a number, having checked that this type can hold it.
	 * @throws IllegalArgumentException if it cannot
	 */
	public long checkRange(long value) {
		if (value < this.min || value > this.max) {
			throw new IllegalArgumentException(
					value + " is outside the range of " + this + ", " + this.min + " to " + this.max);
		}
		return value;
	}

	/**
	 * Returns the number that a value is stored as.
	 * @throws ClassCastException if the value is of another type
	 */
	@SuppressWarnings("EnumOrdinal")
	public long unbox(Object value) {
		return switch (this.kind) {
			case LONG -> (Long) value;
			case INT -> (Integer) value;
			case SHORT -> (Short) value;
			case CHAR -> (Character) value;
			case BYTE -> (Byte) value;
			case BOOLEAN -> ((Boolean) value) ? 1 : 0;
			case ENUM -> ((Enum<?>) javaType().cast(value)).ordinal();
		};
	}

	/**
	 * Returns the value that a number stands for.
	 * @throws IllegalArgumentException if the number is outside this type's range
	 */
	@SuppressWarnings("unchecked")
	public T box(long number) {
		checkRange(number);
		Object value = switch (this.kind) {
			case LONG -> Long.valueOf(number);
			case INT -> Integer.valueOf((int) number);
			case SHORT -> Short.valueOf((short) number);
			case CHAR -> Character.valueOf((char) number);
			case BYTE -> Byte.valueOf((byte) number);
			case BOOLEAN -> Boolean.valueOf(number != 0);
			case ENUM -> this.constants.get((int) number);
		};
		return (T) value;
	}

	@Override
	public void construct(Store store, long at, T value) {
		writeLong(store, at, unbox(value));
	}

	@Override
	public T read(Store store, long at) {
		return box(readLong(store, at));
	}

	@Override
	public T defaultValue(Store store) {
		return box(0);
	}

	@Override
	public boolean isTrivial() {
		return true;
	}

	/** Hashes any number, in range or not, as {@link #hash} does its boxed form. */
	public long hashLong(long number, long seed) {
		return SeededHash.ofLong(number, seed);
	}

	@Override
	public long hash(Object value, long seed) {
		return javaType().isInstance(value) ? hashLong(unbox(value), seed) : seed;
	}

	@Override
	public boolean matches(Store store, long at, Object value) {
		return javaType().isInstance(value) && readLong(store, at) == unbox(value);
	}

	@Override
	public int compare(Store store, long at, T value) {
		return Long.compare(readLong(store, at), unbox(value));
	}

	@Override
	public int compareSlots(Store store, long first, long second) {
		return Long.compare(readLong(store, first), readLong(store, second));
	}

	enum Kind {

		LONG, INT, SHORT, CHAR, BYTE, BOOLEAN, ENUM

	}

}
