package dev.requestarena.container.internal.view;

import java.util.Collection;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.BinaryType;
import dev.requestarena.allocator.IntegralType;
import dev.requestarena.container.internal.core.Cursor;
import dev.requestarena.container.internal.core.ElementAccess;
import dev.requestarena.container.internal.core.Unboxed;
import dev.requestarena.container.internal.table.Table;

/**
 * The entries of a range in which keys may repeat.
 *
 * @hidden
 */
@SuppressWarnings("InvalidBlockTag")
public class MultimapView<K, V> extends RangeCollection<K, V, Map.Entry<K, V>> {

	private final Table<K, V> table;

	public MultimapView(Range<K, V> range) {
		super(range, (entry) -> Map.entry(range.contents.key(entry), range.contents.value(entry)));
		this.table = range.contents;
	}

	/** Adds an entry, after any others with its key. */
	public void put(K key, V value) {
		this.table.insert(this.range.admit(key), Unboxed.OBJECT, ElementAccess.nonNull(value), Unboxed.OBJECT);
	}

	/** Adds an entry with the value type's default, and reads that back. */
	public V emplace(K key) {
		return this.table
			.value(this.table.insert(this.range.admit(key), Unboxed.OBJECT, Unboxed.DEFAULT, Unboxed.OBJECT));
	}

	@Override
	public boolean add(Map.Entry<K, V> entry) {
		put(entry.getKey(), entry.getValue());
		return true;
	}

	/** Returns a live view of a key's values, oldest first, which can add and remove. */
	public Collection<V> get(K key) {
		this.table.enter();
		return new KeyValues<>(this.table, ElementAccess.nonNull(key));
	}

	/** Returns a live view of all values. */
	public Collection<V> values() {
		return new Values<>(this.range);
	}

	/** Looks for a key. */
	public boolean containsKey(K key) {
		return this.range.find(key) != 0;
	}

	@Override
	public boolean contains(@Nullable Object other) {
		return other instanceof Map.Entry<?, ?> entry && this.range.seek(entry.getKey(), entry.getValue(), false);
	}

	@Override
	public boolean remove(@Nullable Object other) {
		return other instanceof Map.Entry<?, ?> entry && this.range.seek(entry.getKey(), entry.getValue(), true);
	}

	/**
	 * Removes the oldest entry with a key and a value, and tells whether there was one.
	 */
	public boolean remove(K key, V value) {
		return this.range.seek(key, value, true);
	}

	/** Removes every entry with a key, and returns their number. */
	public int erase(K key) {
		return this.range.erase(key);
	}

	/** Counts the entries with a key, one by one. */
	public int count(K key) {
		return this.table.count(ElementAccess.nonNull(key), Unboxed.OBJECT);
	}

	/** Adds an entry whose key and value are each of an {@link IntegralType}. */
	public void putLong(long key, long value) {
		this.table.insert(Unboxed.LONG, key, Unboxed.LONG, value);
	}

	/** Adds an entry with a key of a {@link BinaryType} and a whole-number value. */
	public void putLong(byte[] key, int offset, int length, long value) {
		this.table.insert(key, Unboxed.range(key, offset, length), Unboxed.LONG, value);
	}

	/** Adds an entry with a key of an {@link IntegralType}. */
	public void putByLong(long key, V value) {
		this.table.insert(Unboxed.LONG, key, ElementAccess.nonNull(value), Unboxed.OBJECT);
	}

	/** Adds an entry with a key of a {@link BinaryType}. */
	public void putByBytes(byte[] key, int offset, int length, V value) {
		this.table.insert(key, Unboxed.range(key, offset, length), ElementAccess.nonNull(value), Unboxed.OBJECT);
	}

	/** Counts the entries with a key of an {@link IntegralType}. */
	public int countLong(long key) {
		return this.table.count(Unboxed.LONG, key);
	}

	/** Counts the entries with a key of a {@link BinaryType}. */
	public int countBytes(byte[] key, int offset, int length) {
		return this.table.count(key, Unboxed.range(key, offset, length));
	}

	/**
	 * Passes each whole-number value of a whole-number key to an action, oldest first.
	 */
	public void forEachLong(long key, LongConsumer action) {
		forEachLong(this.table.cursor(Unboxed.LONG, key), action);
	}

	/**
	 * Passes each whole-number value of a key given as bytes to an action, oldest first.
	 */
	public void forEachLong(byte[] key, int offset, int length, LongConsumer action) {
		forEachLong(this.table.cursor(key, Unboxed.range(key, offset, length)), action);
	}

	private void forEachLong(Cursor cursor, LongConsumer action) {
		IntegralType<V> type = this.table.values().integral();
		this.range.forEach(cursor,
				(entry) -> action.accept(type.readLong(this.table.store, entry + this.table.valueOffset)));
	}

	/** Tells whether the other is of this class and has each entry as often. */
	@Override
	public boolean equals(@Nullable Object other) {
		return Unordered.areEqualInAnyOrder(this, other);
	}

	@Override
	final void stage(Collection<? extends Map.Entry<K, V>> entries, Consumer<Map.Entry<K, V>> action) {
		Staging.transfer(entries, this.table, action);
	}

	@Override
	public int hashCode() {
		return sumOfHashCodes();
	}

	private static final class KeyValues<K, V> extends Values<K, V> {

		private final K key;

		KeyValues(Table<K, V> table, K key) {
			super(new Range<>(table) {

				@Override
				boolean isWhole() {
					return false;
				}

				@Override
				Cursor cursor() {
					return table.cursor(key, Unboxed.OBJECT);
				}

			});
			this.key = key;
		}

		@Override
		public boolean add(V value) {
			return this.range.contents.insert(this.key, Unboxed.OBJECT, ElementAccess.nonNull(value),
					Unboxed.OBJECT) > 0;
		}

	}

}
