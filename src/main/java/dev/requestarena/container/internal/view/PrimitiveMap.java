package dev.requestarena.container.internal.view;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.BinaryType;
import dev.requestarena.allocator.FloatingType;
import dev.requestarena.allocator.IntegralType;
import dev.requestarena.container.LongEntryConsumer;
import dev.requestarena.container.internal.core.ElementAccess;
import dev.requestarena.container.internal.core.Unboxed;

/**
 * The methods of a map that do not box. Each takes its key as an object, as a
 * {@code long} for an {@link IntegralType}, or as part of an array for a
 * {@link BinaryType}.
 *
 * @hidden
 */
@SuppressWarnings("InvalidBlockTag")
public abstract class PrimitiveMap<K, V> extends MapView<K, V> {

	protected PrimitiveMap(Range<K, V> range) {
		super(range);
	}

	/** Looks for a whole-number key. */
	public boolean containsKeyLong(long key) {
		return this.contents.find(Unboxed.LONG, key) != 0;
	}

	/** Looks for a key given as bytes. */
	public boolean containsKeyBytes(byte[] key, int offset, int length) {
		return this.contents.find(key, Unboxed.range(key, offset, length)) != 0;
	}

	/** Removes a whole-number key, and tells whether it was there. */
	public boolean eraseLong(long key) {
		return this.contents.erase(Unboxed.LONG, key) > 0;
	}

	/** Removes a key given as bytes, and tells whether it was there. */
	public boolean eraseBytes(byte[] key, int offset, int length) {
		return this.contents.erase(key, Unboxed.range(key, offset, length)) > 0;
	}

	/** Does what {@link #get} does, for a whole-number key. */
	public @Nullable V getByLong(long key) {
		return valueOrNull(this.contents.find(Unboxed.LONG, key));
	}

	/** Does what {@link #get} does, for a key given as bytes. */
	public @Nullable V getByBytes(byte[] key, int offset, int length) {
		return valueOrNull(this.contents.find(key, Unboxed.range(key, offset, length)));
	}

	/** Does what {@link #insertOrAssign} does, for a whole-number key. */
	public boolean putByLong(long key, V value) {
		return this.contents.put(Unboxed.LONG, key, ElementAccess.nonNull(value), Unboxed.OBJECT);
	}

	/** Does what {@link #insertOrAssign} does, for a key given as bytes. */
	public boolean putByBytes(byte[] key, int offset, int length, V value) {
		return this.contents.put(key, Unboxed.range(key, offset, length), ElementAccess.nonNull(value), Unboxed.OBJECT);
	}

	/** Does what {@link #getOrCreate} does, for a whole-number key. */
	public V getOrCreateByLong(long key) {
		return valueOf(this.contents.insert(Unboxed.LONG, key, Unboxed.DEFAULT, Unboxed.OBJECT));
	}

	/** Does what {@link #getOrCreate} does, for a key given as bytes. */
	public V getOrCreateByBytes(byte[] key, int offset, int length) {
		return valueOf(this.contents.insert(key, Unboxed.range(key, offset, length), Unboxed.DEFAULT, Unboxed.OBJECT));
	}

	/** Reads a whole-number value, or returns {@code absent}. */
	public long getLong(K key, long absent) {
		return this.contents.longAt(this.contents.find(ElementAccess.nonNull(key), Unboxed.OBJECT), absent);
	}

	/** Reads a whole-number value, or returns {@code absent}. */
	public long getLong(long key, long absent) {
		return this.contents.getLong(key, absent);
	}

	/** Reads a whole-number value, or returns {@code absent}. */
	public long getLong(byte[] key, int offset, int length, long absent) {
		return this.contents.longAt(this.contents.find(key, Unboxed.range(key, offset, length)), absent);
	}

	/** Puts a whole-number value, and tells whether the key was new. */
	public boolean putLong(K key, long value) {
		return this.contents.put(ElementAccess.nonNull(key), Unboxed.OBJECT, Unboxed.LONG, value);
	}

	/** Puts a whole-number value, and tells whether the key was new. */
	public boolean putLong(long key, long value) {
		return this.contents.putLong(key, value);
	}

	/** Puts a whole-number value, and tells whether the key was new. */
	public boolean putLong(byte[] key, int offset, int length, long value) {
		return this.contents.put(key, Unboxed.range(key, offset, length), Unboxed.LONG, value);
	}

	/**
	 * Adds to a whole-number value that starts at 0, and returns the sum. Overflow
	 * throws.
	 */
	public long addToLong(K key, long amount) {
		return sum(ElementAccess.nonNull(key), Unboxed.OBJECT, amount);
	}

	/**
	 * Adds to a whole-number value that starts at 0, and returns the sum. Overflow
	 * throws.
	 */
	public long addToLong(long key, long amount) {
		return sum(Unboxed.LONG, key, amount);
	}

	/**
	 * Adds to a whole-number value that starts at 0, and returns the sum. Overflow
	 * throws.
	 */
	public long addToLong(byte[] key, int offset, int length, long amount) {
		return sum(key, Unboxed.range(key, offset, length), amount);
	}

	private long sum(Object key, long bits, long amount) {
		long entry = this.contents.insert(key, bits, Unboxed.LONG, amount);
		if (entry > 0) {
			return amount;
		}
		long sum = Math.addExact(this.contents.longAt(~entry, 0), amount);
		this.contents.replaceValue(~entry, Unboxed.LONG, sum);
		return sum;
	}

	/** Reads a floating-point value, or returns {@code absent}. */
	public double getDouble(K key, double absent) {
		return doubleAt(this.contents.find(ElementAccess.nonNull(key), Unboxed.OBJECT), absent);
	}

	/** Reads a floating-point value, or returns {@code absent}. */
	public double getDouble(long key, double absent) {
		return doubleAt(this.contents.find(Unboxed.LONG, key), absent);
	}

	/** Reads a floating-point value, or returns {@code absent}. */
	public double getDouble(byte[] key, int offset, int length, double absent) {
		return doubleAt(this.contents.find(key, Unboxed.range(key, offset, length)), absent);
	}

	private double doubleAt(long entry, double absent) {
		FloatingType<V> type = this.contents.values().floating();
		return (entry != 0) ? type.readDouble(this.contents.store, entry + this.contents.valueOffset) : absent;
	}

	/** Puts a floating-point value, and tells whether the key was new. */
	public boolean putDouble(K key, double value) {
		return this.contents.put(ElementAccess.nonNull(key), Unboxed.OBJECT, Unboxed.DOUBLE, Unboxed.bits(value));
	}

	/** Puts a floating-point value, and tells whether the key was new. */
	public boolean putDouble(long key, double value) {
		return this.contents.put(Unboxed.LONG, key, Unboxed.DOUBLE, Unboxed.bits(value));
	}

	/** Puts a floating-point value, and tells whether the key was new. */
	public boolean putDouble(byte[] key, int offset, int length, double value) {
		return this.contents.put(key, Unboxed.range(key, offset, length), Unboxed.DOUBLE, Unboxed.bits(value));
	}

	/** Passes each whole-number key and its whole-number value to an action. */
	public void forEachLong(LongEntryConsumer action) {
		IntegralType<K> keys = this.contents.keys.integral();
		new Range<>(this.contents)
			.forEach((entry) -> action.accept(keys.readLong(this.contents.store, entry + this.contents.keyOffset),
					this.contents.longAt(entry, 0)));
	}

}
