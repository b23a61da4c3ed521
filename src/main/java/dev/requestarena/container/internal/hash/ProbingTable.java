package dev.requestarena.container.internal.hash;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ConcurrentModificationException;

import dev.requestarena.allocator.IntegralType;
import dev.requestarena.allocator.internal.array.PagedArray;
import dev.requestarena.allocator.internal.text.SeededHash;
import dev.requestarena.container.internal.core.Contents;
import dev.requestarena.container.internal.core.ElementAccess;
import dev.requestarena.container.internal.table.Table;
import dev.requestarena.container.internal.table.TableShape;

/**
 * The hash table: linear probing in a paged array. A slot is one or two words, and is
 * empty when the first is 0. The table grows in place, by adding pages, so it never needs
 * room for two copies; and it leaves no tombstones.
 */
public abstract sealed class ProbingTable<K, V> extends Table<K, V> permits NumberHashTable, IndexedHashTable {

	static final int STATE_BYTES = PagedArray.STATE_BYTES + 3 * Long.BYTES;

	private static final int MIN_SLOTS = 4;

	/** So many lie in the cache, where a collision costs more than an empty slot does. */
	private static final int SMALL_SLOTS = 32 * 1024;

	final PagedArray array;

	/** The number of slots in use as the table: a power of two, or 0. */
	long slots;

	/** The number of slots that are not empty. */
	long used;

	long seed;

	/**
	 * Not 0 if the keys are walked as they came. Each kind of table has its own use for
	 * it.
	 */
	long order;

	ProbingTable(TableShape<K, V> shape, int keyOffset, int leastValueOffset, int slotBytes) {
		super(shape, keyOffset, leastValueOffset);
		this.array = new PagedArray(slotBytes);
	}

	/** Returns an empty table with the kind of slot that suits the shape. */
	public static <K, V> Table<K, V> of(TableShape<K, V> shape) {
		ElementAccess<V> values = shape.values();
		boolean fitsSlot = !shape.multi() && shape.keys().type instanceof IntegralType
				&& (values == null || values.type.byteSize() <= Long.BYTES);
		return fitsSlot ? new NumberHashTable<>(shape) : new IndexedHashTable<>(shape);
	}

	/** Returns the hash of a slot, given its first word. */
	abstract long hashOf(long word);

	final long slot(long index) {
		return this.array.slot(this.pages, index);
	}

	/** Reads the first word of a slot. */
	final long word(long index) {
		return this.pages.getLong(slot(index));
	}

	final void setWord(long index, long word) {
		this.pages.setLong(slot(index), word);
	}

	final boolean isFull() {
		return this.used >= roomIn(this.slots);
	}

	/**
	 * A slot that only points to its entry is a small part of it, so an outermost table
	 * leaves more of those empty.
	 */
	private long roomIn(long count) {
		return (this.nested || this instanceof NumberHashTable) ? count - count / 4
				: (count <= SMALL_SLOTS) ? count / 4 + count / 8 : count / 2;
	}

	@Override
	public final boolean isOrdered() {
		return this.order != 0;
	}

	@Override
	public final void keepOrder() {
		if (count() == 0 && this.order == 0 && !this.shape.multi()) {
			this.order = startOrder();
			changed();
		}
	}

	/** Returns the {@link #order} of an empty table. */
	abstract long startOrder();

	/** Makes room for one more key. */
	final void grow() {
		reserve(Math.max(this.used + 1, this.nested ? 1 : 6));
	}

	@Override
	public final void reserve(long keys) {
		enter();
		if (keys <= roomIn(this.slots)) {
			return;
		}
		long wanted = Math.max(this.slots, MIN_SLOTS);
		while (roomIn(wanted) < keys) {
			wanted *= 2;
		}
		try {
			this.array.reserve(this.store, wanted, this.nested);
			if (this.slots == 0) {
				this.seed = SeededHash.newSeed();
			}
			this.array.zero(this.pages, this.slots, wanted);
			long old = this.slots;
			this.slots = wanted;
			spread(old);
		}
		finally {
			changed();
		}
	}

	/**
	 * Moves each key of a table that has just grown to where a search now finds it. That
	 * is back in its run, or in the new part. A key that had wrapped round to the start
	 * may land just past the old end, behind keys that have yet to move, so the pass goes
	 * on to the end of that run.
	 */
	private void spread(long oldSlots) {
		for (long index = 0; index < this.slots && this.used > 0; index++) {
			long word = word(index);
			if (word != 0) {
				settle(index, word);
			}
			else if (index >= oldSlots) {
				return;
			}
		}
	}

	private void settle(long index, long word) {
		long mask = this.slots - 1;
		for (long target = hashOf(word) & mask; target != (index & mask); target = (target + 1) & mask) {
			if (word(target) == 0) {
				move(index, target, word);
				return;
			}
		}
	}

	private void move(long from, long to, long word) {
		setWord(to, word);
		if (this.array.stride > Long.BYTES) {
			this.pages.setLong(slot(to) + Long.BYTES, this.pages.getLong(slot(from) + Long.BYTES));
		}
		setWord(from, 0);
	}

	/** Empties a slot, and moves back the later keys of its run that may fill the gap. */
	final void vacate(long index) {
		long mask = this.slots - 1;
		long gap = index;
		setWord(gap, 0);
		this.used--;
		for (long next = after(index, index);; next = after(next, index)) {
			long word = word(next);
			if (word == 0) {
				return;
			}
			if (((next - hashOf(word)) & mask) >= ((next - gap) & mask)) {
				move(next, gap, word);
				gap = next;
			}
		}
	}

	/**
	 * Returns the next slot of a search. Some slot is always empty, so only a race can
	 * bring it round to where it started.
	 */
	final long after(long index, long start) {
		if (((index + 1 - start) & (this.slots - 1)) == 0) {
			throw new ConcurrentModificationException();
		}
		return (index + 1) & (this.slots - 1);
	}

	@Override
	protected void saveState(MemorySegment page, long offset) {
		this.array.save(page, offset);
		long at = offset + PagedArray.STATE_BYTES;
		page.set(ValueLayout.JAVA_LONG_UNALIGNED, at,
				(this.used << Byte.SIZE) | (Long.SIZE - Long.numberOfLeadingZeros(this.slots)));
		page.set(ValueLayout.JAVA_LONG_UNALIGNED, at + Long.BYTES, this.order);
		page.set(ValueLayout.JAVA_LONG_UNALIGNED, at + 2 * Long.BYTES, this.seed);
	}

	@Override
	protected void loadState(MemorySegment page, long offset) {
		this.array.load(page, offset);
		long at = offset + PagedArray.STATE_BYTES;
		long counts = page.get(ValueLayout.JAVA_LONG_UNALIGNED, at);
		this.slots = (1L << (byte) counts) >>> 1;
		this.used = counts >>> Byte.SIZE;
		this.order = page.get(ValueLayout.JAVA_LONG_UNALIGNED, at + Long.BYTES);
		this.seed = page.get(ValueLayout.JAVA_LONG_UNALIGNED, at + 2 * Long.BYTES);
	}

	@Override
	protected void setState(Contents source) {
		ProbingTable<?, ?> table = (ProbingTable<?, ?>) source;
		this.array.adopt(table.array);
		this.slots = table.slots;
		this.used = table.used;
		this.seed = table.seed;
		this.order = table.order;
	}

	/**
	 * Walks the used slots. The first is chosen by lot at each change: if it were always
	 * at one end, evicting it would empty that end and crowd the rest into one long run.
	 * The others follow downwards from an empty slot. Vacating a slot moves only keys
	 * from above it in its run, and those have been passed.
	 */
	final class SlotWalk {

		private final long count = ProbingTable.this.used;

		private long passed;

		private long index = SeededHash.ofLong(ProbingTable.this.version, ProbingTable.this.seed)
				& (ProbingTable.this.slots - 1);

		/** The word of the first slot, unless that was vacated. */
		private long first;

		boolean hasNext() {
			return this.passed < this.count;
		}

		long next() {
			long start = this.index;
			if (this.passed++ == 1) {
				this.first = (ProbingTable.this.used == this.count) ? word(start) : 0;
				while (word(this.index) != 0) {
					this.index = after(this.index, start);
				}
			}
			for (long left = ProbingTable.this.slots; left > 0; left--) {
				this.index = (this.index - 1) & (ProbingTable.this.slots - 1);
				long word = word(this.index);
				if (word != 0 && word != this.first) {
					return this.index;
				}
			}
			throw new ConcurrentModificationException();
		}

	}

}
