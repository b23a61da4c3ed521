package dev.requestarena.container.internal.hash;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import java.util.ConcurrentModificationException;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.IntegralType;
import dev.requestarena.allocator.internal.store.BlockCutter;
import dev.requestarena.allocator.internal.store.PageTable;
import dev.requestarena.allocator.internal.text.SeededHash;
import dev.requestarena.container.internal.core.Contents;
import dev.requestarena.container.internal.core.Cursor;
import dev.requestarena.container.internal.core.Unboxed;
import dev.requestarena.container.internal.table.TableShape;

/**
 * The table for unique whole-number keys with values of a word or less. The slot is the
 * entry, so a search misses the cache once. Its first word is the key, widened; the key 0
 * would look empty, and has a block of its own.
 * <p>
 * Slots move, so one that keeps its order has a {@link KeyLog}. Nothing leads from a slot
 * to its place there, so the order is given up when a key is added after one was erased.
 */
public final class NumberHashTable<K, V> extends ProbingTable<K, V> {

	private static final boolean BIG_ENDIAN = ByteOrder.BIG_ENDIAN.equals(ByteOrder.nativeOrder());

	private static final int PAIR = 2 * Long.BYTES;

	private final IntegralType<K> keyType;

	private final boolean holdsLongs;

	private long zeroEntry;

	NumberHashTable(TableShape<K, V> shape) {
		super(shape, BIG_ENDIAN ? Long.BYTES - shape.keys().type.byteSize() : 0, Long.BYTES,
				(shape.values() != null) ? 2 * Long.BYTES : Long.BYTES);
		this.keyType = shape.keys().integral();
		this.holdsLongs = shape.keys().isLong && shape.values() != null && values().isLong;
	}

	@Override
	long hashOf(long key) {
		return SeededHash.ofLong(key, this.seed);
	}

	/**
	 * Returns the key's slot or else the complement of the empty one where it belongs.
	 */
	private long probe(long key) {
		long hash = hashOf(key);
		for (long index = hash & (this.slots - 1);; index = after(index, hash)) {
			long slot = slot(index);
			long word = this.pages.getLong(slot);
			if (word == key) {
				return slot;
			}
			if (word == 0) {
				return ~slot;
			}
		}
	}

	/**
	 * Searches the page where a key belongs, for the pairs of {@code long}s that are read
	 * and written as they lie.
	 * @return where the key or an empty slot lies in the page, or -1 if the search goes
	 * on beyond it
	 */
	private long probe(MemorySegment page, long home, long key) {
		long start = PageTable.offset(slot(home));
		long end = start + Math.min(this.array.runFrom(home), this.slots - home) * PAIR;
		for (long at = start; at < end; at += PAIR) {
			long word = this.pages.getLong(page, at);
			if (word == key || word == 0) {
				return at;
			}
		}
		return -1;
	}

	/** Returns the page where a key belongs, if its pair can be reached as it lies. */
	private @Nullable MemorySegment pageOfPair(long key, long home) {
		return (this.holdsLongs && key != 0 && this.slots != 0 && isOutermost()) ? this.pages.page(slot(home)) : null;
	}

	@Override
	public long getLong(long key, long absent) {
		long home = hashOf(key) & (this.slots - 1);
		MemorySegment page = pageOfPair(key, home);
		long at = (page != null) ? probe(page, home, key) : -1;
		if (page == null || at < 0) {
			return super.getLong(key, absent);
		}
		return (this.pages.getLong(page, at) != 0) ? this.pages.getLong(page, at + Long.BYTES) : absent;
	}

	@Override
	public boolean putLong(long key, long value) {
		long home = hashOf(key) & (this.slots - 1);
		MemorySegment page = (this.store.isPlain() && this.order == 0) ? pageOfPair(key, home) : null;
		long at = (page != null) ? probe(page, home, key) : -1;
		if (page == null || at < 0 || isFull() || this.size == Integer.MAX_VALUE) {
			return super.putLong(key, value);
		}
		boolean added = this.pages.getLong(page, at) == 0;
		this.pages.setLong(page, at + Long.BYTES, value);
		if (added) {
			this.pages.setLong(page, at, key);
			this.used++;
			resized(1);
		}
		return added;
	}

	@Override
	public long find(Object key, long bits) {
		if (key != Unboxed.LONG && bits != Unboxed.OBJECT) {
			this.keys.binary();
		}
		if (key == Unboxed.LONG || this.keyType.javaType().isInstance(key)) {
			return find(number(key, bits));
		}
		enter();
		return 0;
	}

	private long number(Object key, long bits) {
		return (key == Unboxed.LONG) ? bits : this.keyType.unbox(this.keys.box(this.store, key, bits));
	}

	private long find(long key) {
		refresh();
		if (key == 0 || this.slots == 0) {
			enter();
			return (key == 0) ? this.zeroEntry : 0;
		}
		long slot = probe(key);
		return (slot > 0) ? slot : 0;
	}

	@Override
	public long insert(Object key, long keyBits, Object value, long valueBits) {
		long number = number(key, keyBits);
		refresh();
		return (this.order == 0) ? insert(number, value, valueBits) : insertLast(number, value, valueBits);
	}

	@Override
	long startOrder() {
		return KeyLog.create(this.store);
	}

	private long insertLast(long key, Object value, long valueBits) {
		long present = find(key);
		if (present != 0) {
			return ~present;
		}
		KeyLog log = new KeyLog(this.store, this.order);
		if (log.length() == this.size) {
			log.makeRoom();
			long entry = insert(key, value, valueBits);
			log.append(key);
			return entry;
		}
		long entry = insert(key, value, valueBits);
		log.dispose();
		this.order = 0;
		changed();
		return entry;
	}

	/** Returns the first place in the log, from one on, whose key is present. */
	private int nextPresent(KeyLog log, int from) {
		int place = from;
		while (place < log.length() && find(log.key(place)) == 0) {
			place++;
		}
		return place;
	}

	private long insert(long key, Object value, long valueBits) {
		if (key == 0 || isFull() || this.size == Integer.MAX_VALUE) {
			long present = find(key);
			if (present != 0) {
				return ~present;
			}
			checkSize(this.size + 1);
			if (key == 0) {
				return insertZero(value, valueBits);
			}
			grow();
		}
		long vacancy = ~probe(key);
		if (vacancy > 0) {
			fill(vacancy, key, value, valueBits);
			this.used++;
			resized(1);
		}
		return vacancy;
	}

	private void fill(long slot, long key, Object value, long valueBits) {
		this.keyType.checkRange(key);
		if (this.store.isPlain()) {
			constructValue(slot, value, valueBits);
			this.pages.setLong(slot, key);
		}
		else {
			fillThroughAllocator(slot, key, value, valueBits);
		}
	}

	private void fillThroughAllocator(long slot, long key, Object value, long valueBits) {
		try {
			constructEntry(slot, Unboxed.LONG, key, value, valueBits);
		}
		finally {
			this.pages.setLong(slot, 0);
		}
		this.pages.setLong(slot, key);
	}

	private long insertZero(Object value, long valueBits) {
		long entry = BlockCutter.of(this.store).take(this.array.stride, false);
		try {
			fill(entry, 0, value, valueBits);
		}
		catch (RuntimeException | Error ex) {
			this.store.free(entry, this.array.stride);
			throw ex;
		}
		this.zeroEntry = entry;
		resized(1);
		return entry;
	}

	private void eraseEntry(long entry) {
		long hash = hashOf(this.pages.getLong(entry));
		destroyEntry(entry);
		if (entry == this.zeroEntry) {
			this.store.free(entry, this.array.stride);
			this.zeroEntry = 0;
		}
		else {

			long index = hash & (this.slots - 1);
			while (slot(index) != entry) {
				index = after(index, hash);
			}
			vacate(index);
		}
		resized(-1);
		if (this.order != 0) {
			KeyLog log = new KeyLog(this.store, this.order);
			log.setFirst(nextPresent(log, log.first()));
		}
	}

	@Override
	public Cursor cursor() {
		enter();
		return (this.order != 0) ? new LogCursor() : new EntryCursor(this.zeroEntry, new SlotWalk());
	}

	@Override
	public Cursor cursor(Object key, long bits) {
		return new EntryCursor(find(key, bits), null);
	}

	@Override
	public void dispose() {
		destroyEntries(new EntryCursor(this.zeroEntry, new SlotWalk()));
		if (this.zeroEntry != 0) {
			this.store.free(this.zeroEntry, this.array.stride);
		}
		if (this.order != 0) {
			new KeyLog(this.store, this.order).dispose();
		}
		this.array.dispose(this.store);
	}

	@Override
	public Contents blank() {
		return new NumberHashTable<>(this.shape);
	}

	@Override
	protected int stateBytes() {
		return STATE_BYTES + Long.BYTES;
	}

	@Override
	protected void saveState(MemorySegment page, long offset) {
		super.saveState(page, offset);
		page.set(ValueLayout.JAVA_LONG_UNALIGNED, offset + STATE_BYTES, this.zeroEntry);
	}

	@Override
	protected void loadState(MemorySegment page, long offset) {
		super.loadState(page, offset);
		this.zeroEntry = page.get(ValueLayout.JAVA_LONG_UNALIGNED, offset + STATE_BYTES);
	}

	@Override
	protected void setState(Contents source) {
		super.setState(source);
		this.zeroEntry = ((NumberHashTable<?, ?>) source).zeroEntry;
	}

	/** Yields the entries as they came. */
	private final class LogCursor implements Cursor {

		private final KeyLog log = new KeyLog(NumberHashTable.this.store, NumberHashTable.this.order);

		private long left = NumberHashTable.this.size;

		private int place = this.log.first();

		private long last;

		@Override
		public boolean hasNext() {
			return this.left > 0;
		}

		@Override
		public long next() {
			this.left--;
			while (this.place < this.log.length()) {
				this.last = find(this.log.key(this.place++));
				if (this.last != 0) {
					return this.last;
				}
			}
			throw new ConcurrentModificationException();
		}

		@Override
		public void remove() {
			eraseEntry(this.last);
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
