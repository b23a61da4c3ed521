package dev.requestarena.container;

import java.nio.ByteOrder;

import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.IntegralType;
import org.jspecify.annotations.Nullable;

/**
 * The hash table for unique whole-number keys with values of a word or less. The slot is
 * the entry, so a search misses the cache once. Its first word is the key, widened; the
 * key 0 would look empty, and has a block of its own.
 */
final class InlineHashBody<K, V> extends HashBody<K, V> {

	private static final boolean BIG_ENDIAN = ByteOrder.BIG_ENDIAN.equals(ByteOrder.nativeOrder());

	/** 2^64 divided by the golden ratio. */
	private static final long GOLDEN = 0x9E3779B97F4A7C15L;

	private final IntegralType<K> keyType;

	/** Whether keys and values are both {@code long}, and so need no conversion. */
	final boolean longToLong;

	private long zeroEntry;

	InlineHashBody(Layout<K, V> layout) {
		super(layout, BIG_ENDIAN ? Long.BYTES - layout.keys().type.byteSize() : 0, Long.BYTES,
				(layout.values() != null) ? 2 * Long.BYTES : Long.BYTES);
		this.keyType = layout.keys().integral();
		this.longToLong = ElementTypes.LONG.equals(this.keyType) && layout.values() != null
				&& ElementTypes.LONG.equals(layout.values().type);
	}

	/** Two rounds, as one leaves patterns in the keys that make long runs. */
	@Override
	long hashOf(long key) {
		return fold(fold(key ^ this.seed) + this.seed);
	}

	private static long fold(long value) {
		return (value * GOLDEN) ^ Math.multiplyHigh(value, GOLDEN);
	}

	private boolean isKey(Object key, long bits) {
		if (key != Datum.LONG && bits != Datum.OBJECT) {
			this.keys.binary();
		}
		return key == Datum.LONG || this.keyType.javaType().isInstance(key);
	}

	private long number(Object key, long bits) {
		return (key == Datum.LONG) ? bits : this.keyType.unbox(this.keys.box(this.store, key, bits));
	}

	/**
	 * Returns the key's slot or else the complement of the empty one where it belongs.
	 */
	private long probe(long key) {
		long mask = this.slots - 1;
		long index = hashOf(key) & mask;
		long slot = slot(index);
		while (true) {
			long word = this.store.getLong(slot);
			if (word == key) {
				return slot;
			}
			if (word == 0) {
				return ~slot;
			}
			index = (index + 1) & mask;
			slot = slotAfter(slot, index);
		}
	}

	@Override
	long find(Object key, long bits) {
		enter();
		return isKey(key, bits) ? find(number(key, bits)) : 0;
	}

	private long find(long key) {
		if (key == 0) {
			return this.zeroEntry;
		}
		long slot = (this.slots != 0) ? probe(key) : 0;
		return (slot > 0) ? slot : 0;
	}

	/** Reads a value of a {@link #longToLong} table, in few enough steps to inline. */
	long getLong(long key, long absent) {
		enter();
		long entry = find(key);
		return (entry != 0) ? this.store.getLong(entry + Long.BYTES) : absent;
	}

	/** Writes a value of a {@link #longToLong} table, likewise. */
	boolean putLong(long key, long value) {
		enter();
		if (key == 0 || isFull() || !this.store.isPlain() || this.size == Integer.MAX_VALUE) {
			return put(Datum.LONG, key, Datum.LONG, value);
		}
		long slot = probe(key);
		if (slot > 0) {
			this.store.setLong(slot + Long.BYTES, value);
			return false;
		}
		this.store.setLong(~slot, key);
		this.store.setLong(~slot + Long.BYTES, value);
		this.used++;
		resized(1);
		return true;
	}

	@Override
	long insert(Object key, long keyBits, Object value, long valueBits) {
		enter();
		long number = number(key, keyBits);
		if (number == 0) {
			return insertZero(value, valueBits);
		}
		long vacancy = (this.slots != 0) ? ~probe(number) : 0;
		if (vacancy < 0) {
			return vacancy;
		}
		checkSize(this.size + 1);
		if (isFull()) {
			reserve(this.used + 1);
			vacancy = ~probe(number);
		}
		fill(vacancy, number, value, valueBits);
		this.used++;
		resized(1);
		return vacancy;
	}

	private void fill(long slot, long key, Object value, long valueBits) {
		this.keyType.checkRange(key);
		Column<V> values = this.layout.values();
		if (!this.store.isPlain()) {
			try {
				constructEntry(slot, Datum.LONG, key, value, valueBits);
			}
			finally {
				this.store.setLong(slot, 0);
			}
		}
		else if (values != null) {
			values.construct(this.store, slot + Long.BYTES, value, valueBits);
		}
		this.store.setLong(slot, key);
	}

	private long insertZero(Object value, long valueBits) {
		if (this.zeroEntry != 0) {
			return ~this.zeroEntry;
		}
		this.zeroEntry = newNode(Datum.LONG, 0, value, valueBits);
		resized(1);
		return this.zeroEntry;
	}

	@Override
	int erase(Object key, long bits) {
		long entry = find(key, bits);
		if (entry != 0) {
			eraseEntry(entry);
		}
		return (entry != 0) ? 1 : 0;
	}

	private void eraseEntry(long entry) {
		if (entry == this.zeroEntry) {
			deleteNode(entry);
			this.zeroEntry = 0;
		}
		else {
			long index = hashOf(this.store.getLong(entry));
			while (slot(index & (this.slots - 1)) != entry) {
				index++;
			}
			destroyEntry(entry);
			vacate(index & (this.slots - 1));
		}
		resized(-1);
	}

	@Override
	Cursor cursor() {
		enter();
		return new EntryCursor(this.zeroEntry, new SlotWalk());
	}

	@Override
	Cursor cursor(Object key, long bits) {
		return new EntryCursor(find(key, bits), null);
	}

	@Override
	void dispose() {
		if (!this.keys.isBytesIn(this.store) || (this.layout.values() != null && !values().isBytesIn(this.store))) {
			for (SlotWalk walk = new SlotWalk(); walk.hasNext();) {
				destroyEntry(slot(walk.next()));
			}
		}
		if (this.zeroEntry != 0) {
			deleteNode(this.zeroEntry);
		}
		disposeSlots();
	}

	@Override
	Body blank() {
		return new InlineHashBody<>(this.layout);
	}

	@Override
	int words() {
		return super.words() + 1;
	}

	@Override
	long word(int index) {
		return (index == super.words()) ? this.zeroEntry : super.word(index);
	}

	@Override
	void word(int index, long value) {
		if (index == super.words()) {
			this.zeroEntry = value;
		}
		else {
			super.word(index, value);
		}
	}

	/** Yields one entry, if there is one, and then those of a walk, if there is one. */
	private final class EntryCursor implements Cursor {

		private final @Nullable SlotWalk walk;

		private long pending;

		private long last;

		EntryCursor(long first, @Nullable SlotWalk walk) {
			this.pending = first;
			this.walk = walk;
		}

		@Override
		public boolean hasNext() {
			return this.pending != 0 || (this.walk != null && this.walk.hasNext());
		}

		@Override
		public long next() {
			this.last = (this.pending == 0 && this.walk != null) ? slot(this.walk.next()) : this.pending;
			this.pending = 0;
			return this.last;
		}

		@Override
		public void remove() {
			eraseEntry(this.last);
		}

	}

}
