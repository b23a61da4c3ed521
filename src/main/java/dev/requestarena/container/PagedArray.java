package dev.requestarena.container;

import java.util.Arrays;

import dev.requestarena.allocator.Store;
import org.jspecify.annotations.Nullable;

/**
 * Room for slots of one size. It is one block that doubles until it fills a page, and
 * from then on a directory of pages, so that growth strands almost nothing in an arena.
 */
final class PagedArray {

	/** The largest block that a store reuses. */
	private static final int PAGE_BYTES = 64 * 1024;

	private static final int MIN_BYTES = 32;

	final int stride;

	/** A power of two. */
	final int pageSlots;

	private final int shift;

	/** The one block, or the directory. */
	long root;

	/** Zero, a power of two up to a page, or whole pages. */
	long capacity;

	PagedArray(int stride) {
		this.stride = stride;
		this.pageSlots = Integer.highestOneBit(Math.max(PAGE_BYTES / stride, 1));
		this.shift = Integer.numberOfTrailingZeros(this.pageSlots);
	}

	long slot(Store store, long index) {
		long page = (this.capacity <= this.pageSlots) ? this.root : store.getLong(entry(index >>> this.shift));
		return page + (index & (this.pageSlots - 1)) * this.stride;
	}

	/** Returns a slot by a copy of the {@link #directory}. */
	long slot(long[] directory, long index) {
		return directory[(int) (index >>> this.shift)] + (index & (this.pageSlots - 1)) * this.stride;
	}

	/** Copies the references of the pages, or returns null if there is only one. */
	long @Nullable [] directory(Store store) {
		if (this.capacity <= this.pageSlots) {
			return null;
		}
		long[] pages = new long[(int) (this.capacity >>> this.shift)];
		Arrays.setAll(pages, (page) -> store.getLong(entry(page)));
		return pages;
	}

	private long entry(long page) {
		return this.root + page * Long.BYTES;
	}

	/** Counts the slots that lie side by side from this one on. */
	long runFrom(long index) {
		return blockSlots() - (index & (blockSlots() - 1));
	}

	/** Counts the slots that lie side by side up to this one, itself included. */
	long runUpTo(long index) {
		return (index & (blockSlots() - 1)) + 1;
	}

	private long blockSlots() {
		return Math.min(this.capacity, this.pageSlots);
	}

	/**
	 * Takes one step towards a capacity: it at least doubles the block, or adds a page.
	 */
	void grow(Store store, long wanted) {
		if (this.capacity >= this.pageSlots) {
			addPage(store);
			return;
		}
		long least = Math.max(Math.max(wanted, this.capacity + 1), MIN_BYTES / this.stride);
		long slots = Math.min(powerOfTwo(least), this.pageSlots);
		this.root = reallocate(store, this.capacity * this.stride, slots * this.stride);
		this.capacity = slots;
	}

	private long reallocate(Store store, long oldBytes, long newBytes) {
		long block = store.allocate(newBytes);
		if (oldBytes > 0) {
			store.copy(this.root, store, block, oldBytes);
			store.free(this.root, oldBytes);
		}
		return block;
	}

	private void addPage(Store store) {
		long pages = this.capacity >>> this.shift;
		long page = store.allocate(pageBytes());
		try {
			if (pages == 1) {
				long directory = store.allocate(directoryBytes(2));
				store.setLong(directory, this.root);
				this.root = directory;
			}
			else if (Long.bitCount(pages) == 1) {
				this.root = reallocate(store, directoryBytes(pages), directoryBytes(pages + 1));
			}
		}
		catch (RuntimeException | Error ex) {
			store.free(page, pageBytes());
			throw ex;
		}
		store.setLong(entry(pages), page);
		this.capacity += this.pageSlots;
	}

	/** Moves the last page to before the one with this slot. */
	void moveLastPageBefore(Store store, long index) {
		long target = index >>> this.shift;
		long last = (this.capacity >>> this.shift) - 1;
		long page = store.getLong(entry(last));
		store.copy(entry(target), store, entry(target + 1), (last - target) * Long.BYTES);
		store.setLong(entry(target), page);
	}

	void zero(Store store, long from, long to) {
		for (long index = from; index < to; index += runFrom(index)) {
			store.zero(slot(store, index), Math.min(runFrom(index), to - index) * this.stride);
		}
	}

	void dispose(Store store) {
		if (this.capacity > this.pageSlots) {
			long pages = this.capacity >>> this.shift;
			for (long page = 0; page < pages; page++) {
				store.free(store.getLong(entry(page)), pageBytes());
			}
			store.free(this.root, directoryBytes(pages));
		}
		else if (this.capacity > 0) {
			store.free(this.root, this.capacity * this.stride);
		}
	}

	private long pageBytes() {
		return (long) this.pageSlots * this.stride;
	}

	private static long directoryBytes(long pages) {
		return powerOfTwo(pages) * Long.BYTES;
	}

	/** Rounds a positive number up. */
	static long powerOfTwo(long least) {
		return Long.highestOneBit(2 * least - 1);
	}

}
