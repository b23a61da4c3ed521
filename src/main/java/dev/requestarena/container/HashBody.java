package dev.requestarena.container;

import java.security.SecureRandom;
import java.util.concurrent.ThreadLocalRandom;

import org.jspecify.annotations.Nullable;

/**
 * The hash table: linear probing in a paged array, at most three quarters full. A slot is
 * one or two words, and is empty when the first is 0. The table doubles in place, by
 * adding pages, so it never needs room for two copies; and it leaves no tombstones.
 */
abstract class HashBody<K, V> extends TableBody<K, V> {

	private static final int MIN_SLOTS = 4;

	private static final long SECRET = new SecureRandom().nextLong();

	private final PagedArray array;

	/** The number of slots in use as the table: a power of two, or 0. */
	long slots;

	/** The number of slots that are not empty. */
	long used;

	long seed;

	/**
	 * A copy of a large table's page directory, until the array changes. A search is
	 * bound by its cache miss, and the shorter it is, the more of them the processor
	 * overlaps.
	 */
	private long @Nullable [] pages;

	HashBody(Layout<K, V> layout, int keyOffset, int leastValueOffset, int slotBytes) {
		super(layout, keyOffset, leastValueOffset);
		this.array = new PagedArray(slotBytes);
	}

	/** Returns the hash of a slot, given its first word. */
	abstract long hashOf(long word);

	final long slot(long index) {
		long[] known = this.pages;
		return (known != null) ? this.array.slot(known, index) : this.array.slot(this.store, index);
	}

	/** Returns the slot with this index, given the slot before it. */
	final long slotAfter(long slot, long index) {
		return (index & (this.array.pageSlots - 1)) != 0 ? slot + this.array.stride : slot(index);
	}

	final boolean isFull() {
		return this.used >= this.slots - (this.slots >>> 2);
	}

	@Override
	final boolean isOrdered() {
		return false;
	}

	@Override
	final void reserve(long keys) {
		if (keys <= this.slots - (this.slots >>> 2)) {
			return;
		}
		long wanted = PagedArray.powerOfTwo(Math.max(Math.ceilDiv(4 * keys, 3), MIN_SLOTS));
		this.pages = null;
		while (this.array.capacity < wanted) {
			this.array.grow(this.store, wanted);
			changed();
		}
		this.pages = this.array.directory(this.store);
		if (this.slots == 0) {
			this.seed = ThreadLocalRandom.current().nextLong() ^ SECRET;
		}
		while (this.slots < wanted) {
			long old = this.slots;
			this.slots = (this.used == 0) ? wanted : 2 * old;
			this.array.zero(this.store, old, this.slots);
			spread(old);
		}
		changed();
	}

	/**
	 * Moves each key of a table that has just doubled to where a search now finds it. A
	 * key that had wrapped round to the start may land just past the old end, behind keys
	 * that have yet to move, so the pass goes on to the end of that run.
	 */
	private void spread(long oldSlots) {
		long slot = 0;
		for (long index = 0; index < this.slots && this.used > 0; index++) {
			slot = slotAfter(slot, index);
			long word = this.store.getLong(slot);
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
			if (this.store.getLong(candidate) == 0) {
				move(slot, candidate, word);
				return;
			}
		}
	}

	private void move(long from, long to, long word) {
		this.store.setLong(to, word);
		if (this.array.stride > Long.BYTES) {
			this.store.setLong(to + Long.BYTES, this.store.getLong(from + Long.BYTES));
		}
		this.store.setLong(from, 0);
	}

	/** Empties a slot, and moves back the later keys of its run that may fill the gap. */
	final void vacate(long index) {
		long mask = this.slots - 1;
		long gap = index;
		this.store.setLong(slot(gap), 0);
		this.used--;
		for (long next = (gap + 1) & mask;; next = (next + 1) & mask) {
			long word = this.store.getLong(slot(next));
			if (word == 0) {
				return;
			}
			if (((next - hashOf(word)) & mask) >= ((next - gap) & mask)) {
				move(slot(next), slot(gap), word);
				gap = next;
			}
		}
	}

	final void disposeSlots() {
		this.pages = null;
		this.array.dispose(this.store);
	}

	@Override
	int words() {
		return 5;
	}

	@Override
	long word(int index) {
		return switch (index) {
			case 0 -> this.array.root;
			case 1 -> this.array.capacity;
			case 2 -> this.slots;
			case 3 -> this.used;
			default -> this.seed;
		};
	}

	@Override
	void word(int index, long value) {
		this.pages = null;
		switch (index) {
			case 0 -> this.array.root = value;
			case 1 -> this.array.capacity = value;
			case 2 -> this.slots = value;
			case 3 -> this.used = value;
			default -> this.seed = value;
		}
	}

	/**
	 * Walks the used slots downwards from an empty one. Vacating a slot moves only keys
	 * from above it in its run, and those have been passed.
	 */
	final class SlotWalk {

		private long left = HashBody.this.used;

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
				this.index = (this.index - 1) & (HashBody.this.slots - 1);
			}
			while (isEmpty());
			this.left--;
			return this.index;
		}

		private boolean isEmpty() {
			return HashBody.this.store.getLong(slot(this.index)) == 0;
		}

	}

}
