package dev.requestarena.container.internal.hash;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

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
 *
 * @param <K> the Java type of the keys
 * @param <V> the Java type of the values
 */
public abstract sealed class ProbingTable<K, V> extends Table<K, V> permits NumberHashTable, IndexedHashTable {

	static final int STATE_BYTES = PagedArray.STATE_BYTES + 3 * Long.BYTES;

	private static final int MIN_SLOTS = 4;

	/**
	 * An outermost table of up to so many slots is kept emptier than three quarters. It
	 * lies in the cache, where a collision costs more than its memory does.
	 */
	private static final int SPARSE_SLOTS = 32 * 1024;

	final PagedArray array;

	/** The number of slots in use as the table: a power of two, or 0. */
	long slots;

	/** The number of slots that are not empty. */
	long used;

	long seed;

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

	final boolean isFull() {
		return this.used >= roomIn(this.slots);
	}

	/**
	 * A slot of one word is a small part of its entry, so more of those are left empty.
	 */
	private long roomIn(long count) {
		if (this.nested) {
			return count - count / 4;
		}
		return (count <= SPARSE_SLOTS) ? count / 4 : (this instanceof IndexedHashTable) ? count / 2 : count - count / 4;
	}

	@Override
	public final boolean isOrdered() {
		return false;
	}

	/** Makes room for one more key. A small table takes a longer step. */
	final void grow() {
		reserve((this.slots < SPARSE_SLOTS / 2 && !this.nested) ? Math.max(3 * this.used, 8) : this.used + 1);
	}

	@Override
	public final void reserve(long keys) {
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
			long slot = slot(index);
			long word = this.pages.getLong(slot);
			if (word != 0) {
				settle(index, slot, word);
			}
			else if (index >= oldSlots) {
				return;
			}
		}
	}

	private void settle(long index, long slot, long word) {
		long mask = this.slots - 1;
		for (long target = hashOf(word) & mask; target != index; target = (target + 1) & mask) {
			long candidate = slot(target);
			if (this.pages.getLong(candidate) == 0) {
				move(slot, candidate);
				return;
			}
		}
	}

	private void move(long from, long to) {
		this.pages.setLong(to, this.pages.getLong(from));
		if (this.array.stride > Long.BYTES) {
			this.pages.setLong(to + Long.BYTES, this.pages.getLong(from + Long.BYTES));
		}
		this.pages.setLong(from, 0);
	}

	/** Empties a slot, and moves back the later keys of its run that may fill the gap. */
	final void vacate(long index) {
		long mask = this.slots - 1;
		long gap = index;
		this.pages.setLong(slot(gap), 0);
		this.used--;
		for (long next = (gap + 1) & mask;; next = (next + 1) & mask) {
			long word = this.pages.getLong(slot(next));
			if (word == 0) {
				return;
			}
			if (((next - hashOf(word)) & mask) >= ((next - gap) & mask)) {
				move(slot(next), slot(gap));
				gap = next;
			}
		}
	}

	final long after(long index) {
		return (index + 1) & (this.slots - 1);
	}

	@Override
	protected void saveState(MemorySegment page, long offset) {
		this.array.save(page, offset);
		long at = offset + PagedArray.STATE_BYTES;
		page.set(ValueLayout.JAVA_LONG_UNALIGNED, at, this.slots);
		page.set(ValueLayout.JAVA_LONG_UNALIGNED, at + Long.BYTES, this.used);
		page.set(ValueLayout.JAVA_LONG_UNALIGNED, at + 2 * Long.BYTES, this.seed);
	}

	@Override
	protected void loadState(MemorySegment page, long offset) {
		this.array.load(page, offset);
		long at = offset + PagedArray.STATE_BYTES;
		this.slots = page.get(ValueLayout.JAVA_LONG_UNALIGNED, at);
		this.used = page.get(ValueLayout.JAVA_LONG_UNALIGNED, at + Long.BYTES);
		this.seed = page.get(ValueLayout.JAVA_LONG_UNALIGNED, at + 2 * Long.BYTES);
	}

	@Override
	protected void setState(Contents source) {
		ProbingTable<?, ?> table = (ProbingTable<?, ?>) source;
		this.array.adopt(table.array);
		this.slots = table.slots;
		this.used = table.used;
		this.seed = table.seed;
	}

	/**
	 * Walks the used slots downwards from an empty one. Vacating a slot moves only keys
	 * from above it in its run, and those have been passed.
	 */
	final class SlotWalk {

		private long left = ProbingTable.this.used;

		private long index = -1;

		boolean hasNext() {
			return this.left > 0;
		}

		long next() {
			if (this.index < 0) {
				do {
					this.index++;
				}
				while (!isEmpty());
			}
			do {
				this.index = (this.index - 1) & (ProbingTable.this.slots - 1);
			}
			while (isEmpty());
			this.left--;
			return this.index;
		}

		private boolean isEmpty() {
			return ProbingTable.this.pages.getLong(slot(this.index)) == 0;
		}

	}

}
