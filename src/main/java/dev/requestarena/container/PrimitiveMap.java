package dev.requestarena.container;

import dev.requestarena.allocator.BinaryType;
import dev.requestarena.allocator.FloatingType;
import dev.requestarena.allocator.IntegralType;
import org.jspecify.annotations.Nullable;

/**
 * The methods of a map that do not box. Each takes its key as an object, as a
 * {@code long} for an {@link IntegralType}, or as part of an array for a
 * {@link BinaryType}.
 */
abstract class PrimitiveMap<K, V> extends MapView<K, V> {

	PrimitiveMap(Range<K, V> range) {
		super(range);
	}

	/** Looks for a whole-number key. */
	public boolean containsKeyLong(long key) {
		return this.body.find(Datum.LONG, key) != 0;
	}

	/** Looks for a key given as bytes. */
	public boolean containsKeyBytes(byte[] key, int offset, int length) {
		return this.body.find(key, Datum.range(key, offset, length)) != 0;
	}

	/** Removes a whole-number key, and tells whether it was there. */
	public boolean eraseLong(long key) {
		return this.body.erase(Datum.LONG, key) > 0;
	}

	/** Removes a key given as bytes, and tells whether it was there. */
	public boolean eraseBytes(byte[] key, int offset, int length) {
		return this.body.erase(key, Datum.range(key, offset, length)) > 0;
	}

	/** Does what {@link #get} does, for a whole-number key. */
	public @Nullable V getByLong(long key) {
		return valueOrNull(this.body.find(Datum.LONG, key));
	}

	/** Does what {@link #get} does, for a key given as bytes. */
	public @Nullable V getByBytes(byte[] key, int offset, int length) {
		return valueOrNull(this.body.find(key, Datum.range(key, offset, length)));
	}

	/** Does what {@link #insertOrAssign} does, for a whole-number key. */
	public boolean putByLong(long key, V value) {
		return this.body.put(Datum.LONG, key, Datum.nonNull(value), Datum.OBJECT);
	}

	/** Does what {@link #insertOrAssign} does, for a key given as bytes. */
	public boolean putByBytes(byte[] key, int offset, int length, V value) {
		return this.body.put(key, Datum.range(key, offset, length), Datum.nonNull(value), Datum.OBJECT);
	}

	/** Does what {@link #getOrCreate} does, for a whole-number key. */
	public V getOrCreateByLong(long key) {
		return valueOf(this.body.insert(Datum.LONG, key, Datum.DEFAULT, Datum.OBJECT));
	}

	/** Does what {@link #getOrCreate} does, for a key given as bytes. */
	public V getOrCreateByBytes(byte[] key, int offset, int length) {
		return valueOf(this.body.insert(key, Datum.range(key, offset, length), Datum.DEFAULT, Datum.OBJECT));
	}

	/** Reads a whole-number value, or returns {@code absent}. */
	public long getLong(K key, long absent) {
		return longAt(this.body.find(Datum.nonNull(key), Datum.OBJECT), absent);
	}

	/** Reads a whole-number value, or returns {@code absent}. */
	public long getLong(long key, long absent) {
		if (this.body instanceof InlineHashBody<K, V> table && table.longToLong) {
			return table.getLong(key, absent);
		}
		return longAt(this.body.find(Datum.LONG, key), absent);
	}

	/** Reads a whole-number value, or returns {@code absent}. */
	public long getLong(byte[] key, int offset, int length, long absent) {
		return longAt(this.body.find(key, Datum.range(key, offset, length)), absent);
	}

	private long longAt(long entry, long absent) {
		IntegralType<V> type = this.body.values().integral();
		return (entry != 0) ? type.readLong(this.body.store, entry + this.body.valueOffset) : absent;
	}

	/** Puts a whole-number value, and tells whether the key was new. */
	public boolean putLong(K key, long value) {
		return this.body.put(Datum.nonNull(key), Datum.OBJECT, Datum.LONG, value);
	}

	/** Puts a whole-number value, and tells whether the key was new. */
	public boolean putLong(long key, long value) {
		if (this.body instanceof InlineHashBody<K, V> table && table.longToLong) {
			return table.putLong(key, value);
		}
		return this.body.put(Datum.LONG, key, Datum.LONG, value);
	}

	/** Puts a whole-number value, and tells whether the key was new. */
	public boolean putLong(byte[] key, int offset, int length, long value) {
		return this.body.put(key, Datum.range(key, offset, length), Datum.LONG, value);
	}

	/**
	 * Adds to a whole-number value that starts at 0, and returns the sum. Overflow
	 * throws.
	 */
	public long addToLong(K key, long amount) {
		return sum(Datum.nonNull(key), Datum.OBJECT, amount);
	}

	/**
	 * Adds to a whole-number value that starts at 0, and returns the sum. Overflow
	 * throws.
	 */
	public long addToLong(long key, long amount) {
		return sum(Datum.LONG, key, amount);
	}

	/**
	 * Adds to a whole-number value that starts at 0, and returns the sum. Overflow
	 * throws.
	 */
	public long addToLong(byte[] key, int offset, int length, long amount) {
		return sum(key, Datum.range(key, offset, length), amount);
	}

	private long sum(Object key, long bits, long amount) {
		long entry = this.body.insert(key, bits, Datum.LONG, amount);
		if (entry > 0) {
			return amount;
		}
		long sum = Math.addExact(longAt(~entry, 0), amount);
		this.body.replaceValue(~entry, Datum.LONG, sum);
		return sum;
	}

	/** Reads a floating-point value, or returns {@code absent}. */
	public double getDouble(K key, double absent) {
		return doubleAt(this.body.find(Datum.nonNull(key), Datum.OBJECT), absent);
	}

	/** Reads a floating-point value, or returns {@code absent}. */
	public double getDouble(long key, double absent) {
		return doubleAt(this.body.find(Datum.LONG, key), absent);
	}

	/** Reads a floating-point value, or returns {@code absent}. */
	public double getDouble(byte[] key, int offset, int length, double absent) {
		return doubleAt(this.body.find(key, Datum.range(key, offset, length)), absent);
	}

	private double doubleAt(long entry, double absent) {
		FloatingType<V> type = this.body.values().floating();
		return (entry != 0) ? type.readDouble(this.body.store, entry + this.body.valueOffset) : absent;
	}

	/** Puts a floating-point value, and tells whether the key was new. */
	public boolean putDouble(K key, double value) {
		return this.body.put(Datum.nonNull(key), Datum.OBJECT, Datum.DOUBLE, Datum.bits(value));
	}

	/** Puts a floating-point value, and tells whether the key was new. */
	public boolean putDouble(long key, double value) {
		return this.body.put(Datum.LONG, key, Datum.DOUBLE, Datum.bits(value));
	}

	/** Puts a floating-point value, and tells whether the key was new. */
	public boolean putDouble(byte[] key, int offset, int length, double value) {
		return this.body.put(key, Datum.range(key, offset, length), Datum.DOUBLE, Datum.bits(value));
	}

	/** Passes each whole-number key and its whole-number value to an action. */
	public void forEachLong(LongEntryConsumer action) {
		IntegralType<K> keys = this.body.keys.integral();
		new Range<>(this.body).forEach((entry) -> action
			.accept(keys.readLong(this.body.store, entry + this.body.keyOffset), longAt(entry, 0)));
	}

}
