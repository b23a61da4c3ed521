package dev.requestarena.allocator;

import dev.requestarena.allocator.internal.text.SeededHash;

/**
 * The element type of {@code float} or {@code double}, with the equality and order of
 * their wrappers. Its {@code double} methods do not box. It is immutable; any thread may
 * use it, for ever.
 */
public final class FloatingType<T> extends ElementType<T> {

	FloatingType(Class<T> javaType, int byteSize) {
		super(javaType, byteSize, byteSize);
	}

	/** Reads an element without boxing it. */
	public double readDouble(Store store, long at) {
		return isDouble() ? Double.longBitsToDouble(store.getLong(at)) : Float.intBitsToFloat(store.getInt(at));
	}

	/** Constructs or replaces an element without boxing it. A {@code float} rounds. */
	public void writeDouble(Store store, long at, double value) {
		if (isDouble()) {
			store.setLong(at, Double.doubleToRawLongBits(value));
		}
		else {
			store.setInt(at, Float.floatToRawIntBits((float) value));
		}
	}

	/** Wraps a number, which a {@code float} element rounds. */
	@SuppressWarnings("unchecked")
	public T box(double number) {
		if (isDouble()) {
			return (T) Double.valueOf(number);
		}
		return (T) Float.valueOf((float) number);
	}

	private double unbox(Object value) {
		return isDouble() ? ((Double) value).doubleValue() : ((Float) value).doubleValue();
	}

	private boolean isDouble() {
		return byteSize() == Double.BYTES;
	}

	@Override
	public void construct(Store store, long at, T value) {
		writeDouble(store, at, unbox(value));
	}

	@Override
	public T read(Store store, long at) {
		return box(readDouble(store, at));
	}

	@Override
	public T defaultValue(Store store) {
		return box(0);
	}

	@Override
	public boolean isTrivial() {
		return true;
	}

	@Override
	public long hash(Object value, long seed) {
		return javaType().isInstance(value) ? SeededHash.ofLong(Double.doubleToLongBits(unbox(value)), seed) : seed;
	}

	@Override
	public boolean matches(Store store, long at, Object value) {
		return javaType().isInstance(value) && Double.compare(readDouble(store, at), unbox(value)) == 0;
	}

	@Override
	public int compare(Store store, long at, T value) {
		return Double.compare(readDouble(store, at), unbox(value));
	}

	@Override
	public int compareSlots(Store store, long first, long second) {
		return Double.compare(readDouble(store, first), readDouble(store, second));
	}

}
