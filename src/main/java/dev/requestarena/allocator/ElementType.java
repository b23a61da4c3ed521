package dev.requestarena.allocator;

import java.util.Objects;

import dev.requestarena.allocator.internal.text.SeededHash;
import dev.requestarena.memory.AllocationException;
import dev.requestarena.memory.MemoryResource;

/**
 * How a Java value is laid out, constructed, read and destroyed in an allocator's memory.
 * {@link ElementTypes} has the ready-made ones; extend this class to add another.
 * <p>
 * An element has a slot of fixed size in a {@link Store}, and takes any further memory
 * from that store's {@linkplain Store#inner() inner store}: that is uses-allocator
 * construction. A container may move a slot's bytes within the store at any time. No
 * element is {@code null}.
 * <p>
 * An element type is immutable. Any thread may use it, for ever.
 */
public abstract class ElementType<T> {

	private final Class<?> javaType;

	private final int byteSize;

	private final int byteAlignment;

	/**
	 * Creates the type.
	 * @param javaType the class of its values
	 * @param byteSize the size of a slot, a positive multiple of the alignment
	 * @param byteAlignment 1, 2, 4, 8 or 16
	 */
	protected ElementType(Class<?> javaType, int byteSize, int byteAlignment) {
		if (Integer.bitCount(byteAlignment) != 1 || byteAlignment < 0 || byteAlignment > MemoryResource.MAX_ALIGN) {
			throw new IllegalArgumentException("Alignment must be 1, 2, 4, 8 or 16, but is " + byteAlignment);
		}
		if (byteSize <= 0 || byteSize % byteAlignment != 0) {
			throw new IllegalArgumentException(
					"Size must be a positive multiple of " + byteAlignment + ", but is " + byteSize);
		}
		this.javaType = Objects.requireNonNull(javaType, "javaType");
		this.byteSize = byteSize;
		this.byteAlignment = byteAlignment;
	}

	/** Returns the class of this type's values, which for a primitive is its wrapper. */
	public final Class<?> javaType() {
		return this.javaType;
	}

	/** Returns the size of one slot, in bytes. */
	public final int byteSize() {
		return this.byteSize;
	}

	/**
	 * Returns the size of so many slots, in bytes.
	 * @throws IllegalArgumentException if the count is negative
	 * @throws AllocationException if the size overflows
	 */
	public final long byteSize(long count) {
		if (count < 0) {
			throw new IllegalArgumentException("Count must not be negative, but is " + count);
		}
		if (count > Long.MAX_VALUE / this.byteSize) {
			throw new AllocationException("The size of " + count + " elements of " + this + " overflows a long");
		}
		return count * this.byteSize;
	}

	/** Returns the alignment of a slot, in bytes. */
	public final int byteAlignment() {
		return this.byteAlignment;
	}

	/**
	 * Copies a value into a slot that holds no element. If this fails, the slot still
	 * holds none and nothing stays allocated.
	 */
	public abstract void construct(Store store, long at, T value);

	/** Reads a copy of an element or, of a nested container, a view. */
	public abstract T read(Store store, long at);

	/**
	 * Reads an element as a value that outlives it. A nested container is copied to the
	 * heap. Unless overridden, it does what {@link #read} does.
	 */
	public T snapshot(Store store, long at) {
		return read(store, at);
	}

	/** Frees what an element owns. It must not fail, and by default does nothing. */
	public void destroy(Store store, long at) {
	}

	/**
	 * Returns the value of an element for which none is given, zero or empty, to be
	 * copied to this store.
	 * @throws UnsupportedOperationException unless overridden
	 */
	public T defaultValue(Store store) {
		throw new UnsupportedOperationException(this + " has no default value");
	}

	/**
	 * Tells whether an element is only its slot's bytes, so that copying those copies it
	 * and nothing need destroy it. Unless overridden, it is not.
	 */
	public boolean isTrivial() {
		return false;
	}

	/**
	 * Tells whether {@link #destroy} does no more than free memory of the store, so that
	 * the store's end can stand in for it. Unless overridden, only a trivial type says
	 * so.
	 */
	public boolean endsWithStore() {
		return isTrivial();
	}

	/**
	 * Hashes a value, in agreement with {@link #matches}.
	 * @param value any object
	 * @param seed a secret that keeps collisions from being predicted
	 * @return 64 well-mixed bits; unless overridden, made of the value's hash code
	 */
	public long hash(Object value, long seed) {
		return SeededHash.ofLong(value.hashCode(), seed);
	}

	/** Tells whether an element equals a value, which may be any object. */
	public boolean matches(Store store, long at, Object value) {
		return value.equals(read(store, at));
	}

	/**
	 * Compares an element with a value in their natural order, with the sign that the
	 * element's {@code compareTo} would give.
	 * @throws ClassCastException if the type has no natural order
	 */
	@SuppressWarnings("unchecked")
	public int compare(Store store, long at, T value) {
		return ((Comparable<? super T>) read(store, at)).compareTo(value);
	}

	/** Does what {@link #compare} does, for two elements of one store. */
	public int compareSlots(Store store, long first, long second) {
		return compare(store, first, read(store, second));
	}

	/** Tells whether {@link #compare} works: by default, if the class is comparable. */
	public boolean hasNaturalOrder() {
		return Comparable.class.isAssignableFrom(this.javaType);
	}

	@Override
	public String toString() {
		return this.javaType.getSimpleName();
	}

}
