package dev.requestarena.container.internal.table;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.internal.text.CollectionHash;
import dev.requestarena.container.internal.core.Contents;
import dev.requestarena.container.internal.core.Cursor;
import dev.requestarena.container.internal.core.ElementAccess;
import dev.requestarena.container.internal.core.Loan;
import dev.requestarena.container.internal.core.Unboxed;

/**
 * Entries that are found by key: the hash table or the tree. An entry is named by a
 * reference, from which its key and value lie at fixed offsets, and which holds until the
 * table changes. A set's entries have no value.
 */
public abstract class Table<K, V> extends Contents {

	public final TableShape<K, V> shape;

	public final ElementAccess<K> keys;

	public final int keyOffset;

	public final int valueOffset;

	/** Where an entry's key and value end. */
	protected final int entryBytes;

	/** The value follows the key, but lies at the given offset at least. */
	protected Table(TableShape<K, V> shape, int keyOffset, int leastValueOffset) {
		ElementAccess<V> values = shape.values();
		this.shape = shape;
		this.keys = shape.keys();
		this.keyOffset = keyOffset;
		this.valueOffset = Math.max(
				align(keyOffset + this.keys.type.byteSize(), (values != null) ? values.type.byteAlignment() : 1),
				leastValueOffset);
		this.entryBytes = this.valueOffset + ((values != null) ? values.type.byteSize() : 0);
	}

	protected static int align(int bytes, int alignment) {
		return (bytes + alignment - 1) & -alignment;
	}

	/** Enters the table, and returns the first entry with a key, or 0. */
	public abstract long find(Object key, long bits);

	/**
	 * Enters the table and adds an entry, after any with an equal key.
	 * @return the new entry or, if keys are unique and this one is present, the
	 * complement of its entry, which is negative
	 */
	public abstract long insert(Object key, long keyBits, Object value, long valueBits);

	/** Reads the whole-number value of a whole-number key. */
	public long getLong(long key, long absent) {
		return longAt(find(Unboxed.LONG, key), absent);
	}

	/** Reads the whole-number value of an entry, if there is one. */
	public final long longAt(long entry, long absent) {
		values().integral();
		return (entry != 0) ? values().readLong(this.store, entry + this.valueOffset) : absent;
	}

	/** Does what {@link #put} does, for whole numbers. */
	public boolean putLong(long key, long value) {
		return put(Unboxed.LONG, key, Unboxed.LONG, value);
	}

	/** Enters the table, erases every entry with a key, and returns their number. */
	public int erase(Object key, long bits) {
		return cursor(key, bits).drain(true);
	}

	/** Enters the table and walks all entries. */
	public abstract Cursor cursor();

	/** Enters the table and walks the entries with one key, oldest first. */
	public abstract Cursor cursor(Object key, long bits);

	public abstract boolean isOrdered();

	/**
	 * Enters an empty hash table with unique keys, and makes it walk its keys as they
	 * came. So will its copies. For any other table it does nothing.
	 */
	public void keepOrder() {
	}

	/**
	 * Makes room for so many keys, if the table has a use for that; it then enters it.
	 */
	public void reserve(long keys) {
	}

	public final ElementAccess<V> values() {
		return Objects.requireNonNull(this.shape.values());
	}

	public final K key(long entry) {
		return this.keys.read(this.store, entry + this.keyOffset);
	}

	/** Hands out a value, which if it is mutable is then on loan. */
	public final V value(long entry) {
		ElementAccess<V> values = values();
		return values.isMutable ? lend(entry) : values.read(this.store, entry + this.valueOffset);
	}

	@SuppressWarnings("unchecked")
	private V lend(long entry) {
		return (V) lend(entry, entry + this.valueOffset);
	}

	/** Reads a value that no user will see. */
	private V peek(long entry) {
		return values().read(this.store, entry + this.valueOffset);
	}

	@Override
	protected final boolean mayLend() {
		return this.shape.values() != null && values().mayLend;
	}

	@Override
	protected final Loan newLoan(long entry) {
		return new Loan(this, entry, this.shape.multi() ? null : keySnapshot(entry), values().type, peek(entry));
	}

	/** Any change may move an entry, and only a unique key finds it again. */
	@Override
	protected final long slotOf(Loan loan) {
		if (loan.mayHaveMoved()) {
			Object key = loan.key();
			loan.moveTo((key != null && loan.position() != 0) ? find(key, Unboxed.OBJECT) : 0);
		}
		return (loan.position() != 0) ? loan.position() + this.valueOffset : 0;
	}

	/** Reads a key in a form that outlives its entry. */
	public final K keySnapshot(long entry) {
		return this.keys.snapshot(this.store, entry + this.keyOffset);
	}

	public final V valueSnapshot(long entry) {
		return values().snapshot(this.store, entry + this.valueOffset);
	}

	/** Replaces a value, and returns the old one. */
	public final V exchangeValue(long entry, Object value) {
		V old = valueSnapshot(entry);
		replaceValue(entry, value, Unboxed.OBJECT);
		return old;
	}

	public final boolean valueMatches(long entry, @Nullable Object value) {
		return value != null && values().type.matches(this.store, entry + this.valueOffset, value);
	}

	public final void replaceValue(long entry, Object value, long bits) {
		if (beforeWriting(entry + this.valueOffset, value)) {
			values().replace(this.store, entry + this.valueOffset, value, bits);
		}
	}

	/** Adds an entry or replaces its value, and tells whether it was added. */
	public final boolean put(Object key, long keyBits, Object value, long valueBits) {
		long entry = insert(key, keyBits, value, valueBits);
		if (entry < 0) {
			replaceValue(~entry, value, valueBits);
		}
		return entry > 0;
	}

	/** Adds an entry to a set, and tells whether it was added. */
	public final boolean add(Object key, long bits) {
		return insert(key, bits, Unboxed.DEFAULT, Unboxed.OBJECT) > 0;
	}

	public final int count(Object key, long bits) {
		return cursor(key, bits).drain(false);
	}

	/** Constructs both key and value or, on failure, neither. */
	protected final void constructEntry(long entry, Object key, long keyBits, Object value, long valueBits) {
		this.keys.construct(this.store, entry + this.keyOffset, key, keyBits);
		try {
			constructValue(entry, value, valueBits);
		}
		catch (RuntimeException | Error ex) {
			this.keys.destroy(this.store, entry + this.keyOffset);
			throw ex;
		}
	}

	protected final void constructValue(long entry, Object value, long bits) {
		ElementAccess<V> values = this.shape.values();
		if (values != null) {
			values.construct(this.store, entry + this.valueOffset, value, bits);
		}
	}

	protected final void destroyEntry(long entry) {
		ElementAccess<V> values = this.shape.values();
		if (values != null) {
			values.destroy(this.store, entry + this.valueOffset);
		}
		this.keys.destroy(this.store, entry + this.keyOffset);
	}

	/** Destroys every entry, unless they are plain bytes. */
	protected final void destroyEntries(Cursor entries) {
		if (!this.keys.isBytesIn(this.store) || (this.shape.values() != null && !values().isBytesIn(this.store))) {
			while (entries.hasNext()) {
				destroyEntry(entries.next());
			}
		}
	}

	@Override
	protected final void copyFrom(Contents source) {
		Table<?, ?> table = (Table<?, ?>) source;
		if (table.isOrdered()) {
			keepOrder();
		}
		if (!this.shape.multi()) {
			reserve(table.size);
		}
		for (Cursor cursor = table.cursor(); cursor.hasNext();) {
			long entry = cursor.next();
			insert(table.key(entry), Unboxed.OBJECT,
					(this.shape.values() != null) ? table.peek(entry) : Unboxed.DEFAULT, Unboxed.OBJECT);
		}
	}

	@Override
	public final long hashContents(Object container, long seed) {
		Object entries = (container instanceof Map<?, ?> map) ? map.entrySet() : container;
		return (entries instanceof Collection<?> all)
				? CollectionHash.inAnyOrder(all, (entry) -> hashEntry(entry, seed), seed) : seed;
	}

	@Override
	protected final boolean matches(Contents other) {
		Table<?, ?> that = (Table<?, ?>) other;
		return count() == that.count() && hasShapeOf(that) && isWithin(that);
	}

	/** Tells whether the other has each entry, and as often. */
	private boolean isWithin(Table<?, ?> other) {
		for (Cursor cursor = cursor(); cursor.hasNext();) {
			long entry = cursor.next();
			Object value = (this.shape.values() != null) ? peek(entry) : null;
			if (other.countEntries(key(entry), value) != countEntries(key(entry), value)) {
				return false;
			}
		}
		return true;
	}

	private int countEntries(Object key, @Nullable Object value) {
		int count = 0;
		for (Cursor cursor = cursor(key, Unboxed.OBJECT); cursor.hasNext();) {
			long entry = cursor.next();
			count += (value == null || valueMatches(entry, value)) ? 1 : 0;
		}
		return count;
	}

	/** Hashes a map's entry, or a set's element. */
	public final long hashEntry(@Nullable Object entry, long seed) {
		if (this.shape.values() != null && entry instanceof Map.Entry<?, ?> pair) {
			return CollectionHash.of(values().type, pair.getValue(),
					CollectionHash.of(this.keys.type, pair.getKey(), seed));
		}
		return CollectionHash.of(this.keys.type, entry, seed);
	}

	@Override
	public final boolean endsWithStore() {
		return this.keys.type.endsWithStore() && (this.shape.values() == null || values().type.endsWithStore());
	}

	@Override
	protected final boolean mayNest() {
		return this.keys.mayNest || (this.shape.values() != null && values().mayNest);
	}

	@Override
	public final List<?> shape() {
		return Stream.of(this.keys.type, valueType(), this.shape.order()).filter(Objects::nonNull).toList();
	}

	private @Nullable ElementType<V> valueType() {
		return (this.shape.values() != null) ? values().type : null;
	}

	@Override
	public final boolean hasShapeOf(Contents other) {
		return other instanceof Table<?, ?> that && this.keys.type.equals(that.keys.type)
				&& Objects.equals(valueType(), that.valueType())
				&& Objects.equals(this.shape.order(), that.shape.order());
	}

	@Override
	public final Object wrap() {
		return this.shape.wrapper().apply(this);
	}

}
