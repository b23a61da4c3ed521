package dev.requestarena.container;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;

/**
 * Entries that are found by key: the hash table or the tree. An entry is named by a
 * reference, from which its key and value lie at fixed offsets. A set's entries have no
 * value.
 */
abstract class TableBody<K, V> extends Body {

	final Layout<K, V> layout;

	final Column<K> keys;

	final int keyOffset;

	final int valueOffset;

	/** The size of an entry, with the table's own bytes before the key. */
	final int entryBytes;

	/** The value follows the key, but lies at the given offset at least. */
	TableBody(Layout<K, V> layout, int keyOffset, int leastValueOffset) {
		this.layout = layout;
		this.keys = layout.keys();
		this.keyOffset = keyOffset;
		int alignment = (layout.values() != null) ? layout.values().type.byteAlignment() : 1;
		this.valueOffset = Math.max((keyOffset + this.keys.type.byteSize() + alignment - 1) & -alignment,
				leastValueOffset);
		this.entryBytes = this.valueOffset + ((layout.values() != null) ? layout.values().type.byteSize() : 0);
	}

	/** Enters the body, and returns the first entry with a key, or 0. */
	abstract long find(Object key, long bits);

	/**
	 * Enters the body and adds an entry, after any with an equal key.
	 * @return the new entry or, if keys are unique and this one is present, the
	 * complement of its entry, which is negative
	 */
	abstract long insert(Object key, long keyBits, Object value, long valueBits);

	/** Enters the body, erases every entry with a key, and returns their number. */
	abstract int erase(Object key, long bits);

	/** Enters the body and walks all entries. */
	abstract Cursor cursor();

	/** Enters the body and walks the entries with one key, oldest first. */
	abstract Cursor cursor(Object key, long bits);

	abstract boolean isOrdered();

	/** Makes room for so many keys, if the table has a use for that. */
	void reserve(long keys) {
	}

	final Column<V> values() {
		return Objects.requireNonNull(this.layout.values());
	}

	final K key(long entry) {
		return this.keys.type.read(this.store, entry + this.keyOffset);
	}

	final K keySnapshot(long entry) {
		return this.keys.type.snapshot(this.store, entry + this.keyOffset);
	}

	final V value(long entry) {
		return values().type.read(this.store, entry + this.valueOffset);
	}

	final V valueSnapshot(long entry) {
		return values().type.snapshot(this.store, entry + this.valueOffset);
	}

	final boolean valueMatches(long entry, @Nullable Object value) {
		return value != null && values().type.matches(this.store, entry + this.valueOffset, value);
	}

	final void replaceValue(long entry, Object value, long bits) {
		values().replace(this.store, entry + this.valueOffset, value, bits);
	}

	/** Adds an entry or replaces its value, and tells whether it was added. */
	final boolean put(Object key, long keyBits, Object value, long valueBits) {
		long entry = insert(key, keyBits, value, valueBits);
		if (entry < 0) {
			replaceValue(~entry, value, valueBits);
		}
		return entry > 0;
	}

	/** Adds an entry to a set, and tells whether it was added. */
	final boolean add(Object key, long bits) {
		return insert(key, bits, Datum.DEFAULT, Datum.OBJECT) > 0;
	}

	final int count(Object key, long bits) {
		int count = 0;
		for (Cursor cursor = cursor(key, bits); cursor.hasNext(); cursor.next()) {
			count++;
		}
		return count;
	}

	/** Constructs both key and value or, on failure, neither. */
	final void constructEntry(long entry, Object key, long keyBits, Object value, long valueBits) {
		this.keys.construct(this.store, entry + this.keyOffset, key, keyBits);
		Column<V> values = this.layout.values();
		try {
			if (values != null) {
				values.construct(this.store, entry + this.valueOffset, value, valueBits);
			}
		}
		catch (RuntimeException | Error ex) {
			this.keys.destroy(this.store, entry + this.keyOffset);
			throw ex;
		}
	}

	final void destroyEntry(long entry) {
		Column<V> values = this.layout.values();
		if (values != null) {
			values.destroy(this.store, entry + this.valueOffset);
		}
		this.keys.destroy(this.store, entry + this.keyOffset);
	}

	/** Returns an entry in a block of its own. */
	final long newNode(Object key, long keyBits, Object value, long valueBits) {
		checkSize(this.size + 1);
		long node = this.store.allocate(this.entryBytes);
		try {
			constructEntry(node, key, keyBits, value, valueBits);
			return node;
		}
		catch (RuntimeException | Error ex) {
			this.store.free(node, this.entryBytes);
			throw ex;
		}
	}

	final void deleteNode(long node) {
		destroyEntry(node);
		this.store.free(node, this.entryBytes);
	}

	@Override
	final void copyFrom(Body source) {
		TableBody<?, ?> table = (TableBody<?, ?>) source;
		if (!this.layout.multi()) {
			reserve(table.size);
		}
		for (Cursor cursor = table.cursor(); cursor.hasNext();) {
			long entry = cursor.next();
			insert(table.key(entry), Datum.OBJECT, (this.layout.values() != null) ? table.value(entry) : Datum.DEFAULT,
					Datum.OBJECT);
		}
	}

	@Override
	final long hashContents(Object container, long seed) {
		Object entries = (container instanceof Map<?, ?> map) ? map.entrySet() : container;
		return (entries instanceof Collection<?> all)
				? Contents.hashInAnyOrder(all, (entry) -> hashEntry(entry, seed), seed) : seed;
	}

	/** Hashes a map's entry, or a set's element. */
	final long hashEntry(@Nullable Object entry, long seed) {
		if (this.layout.values() != null && entry instanceof Map.Entry<?, ?> pair) {
			return Contents.hash(values().type, pair.getValue(), Contents.hash(this.keys.type, pair.getKey(), seed));
		}
		return Contents.hash(this.keys.type, entry, seed);
	}

	@Override
	final boolean endsWithStore() {
		return this.keys.type.endsWithStore() && (this.layout.values() == null || values().type.endsWithStore());
	}

	@Override
	final List<?> shape() {
		return Stream.of(this.keys.type, (this.layout.values() != null) ? values().type : null, this.layout.order())
			.filter(Objects::nonNull)
			.toList();
	}

	@Override
	final Object wrap() {
		return this.layout.wrapper().apply(this);
	}

}
