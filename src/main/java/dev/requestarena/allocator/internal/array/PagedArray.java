package dev.requestarena.allocator.internal.array;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Store;
import dev.requestarena.allocator.internal.store.BlockCutter;
import dev.requestarena.allocator.internal.store.PageTable;
import dev.requestarena.memory.OverLimitException;

/**
 * Room for slots of one size. It is one block that doubles until it fills a page, and
 * from then on a directory of pages, so that growth copies and strands next to nothing.
 * <p>
 * An outermost container has large pages, and keeps its directory on the heap too. A
 * nested one has small pages, since there may be millions of its kind.
 */
public final class PagedArray {

	/** The bytes that {@link #save} writes. */
	public static final int STATE_BYTES = 16;

	private static final int LARGE_PAGE = 32 * 1024;

	private static final int SMALL_PAGE = 1024;

	private static final int LEAST_PAGE = 128;

	private static final int SHIFT_BITS = 6;

	private static final MemorySegment[] NO_SEGMENTS = {};

	public final int stride;

	/** Zero, a power of two up to a page, or whole pages. */
	private long capacity;

	/** The one block, or the directory. */
	private long root;

	/** The logarithm of the slots in a page, or in the one block. */
	private int shift;

	private int mask;

	/** A copy of the directory, which spares each access a look-up in the store. */
	private long @Nullable [] directory;

	/**
	 * The pages that are at hand. Only a confined arena's are, since any other needs a
	 * check of the thread before each use.
	 */
	private @Nullable MemorySegment[] segments = NO_SEGMENTS;

	private boolean keepsAtHand;

	public PagedArray(int stride) {
		this.stride = stride;
	}

	/**
	 * Keeps each page of an empty array as a segment of its own, which saves
	 * {@link #getLong} one look-up of two, and costs 50 bytes of heap. The pages must
	 * then stay in order.
	 */
	public void keepPagesAtHand() {
		this.keepsAtHand = true;
	}

	public long capacity() {
		return this.capacity;
	}

	/** Returns the number of slots in a page, or in the one block. */
	public long pageSlots() {
		return this.mask + 1L;
	}

	public long slot(PageTable pages, long index) {
		return pageOf(pages, index) + inPage(index);
	}

	private long pageOf(PageTable pages, long index) {
		long[] known = this.directory;
		if (known != null) {
			return known[(int) (index >>> this.shift)];
		}
		return isPaged() ? pages.getLong(entry(index >>> this.shift)) : this.root;
	}

	private @Nullable MemorySegment pageAtHand(long index) {
		@Nullable MemorySegment[] known = this.segments;
		int page = (int) (index >>> this.shift);
		return (page >= 0 && page < known.length) ? known[page] : null;
	}

	/**
	 * Reads a word of an array that keeps its pages at hand. Others use {@link #slot}:
	 * their calls would make the JIT compile both ways into each caller, which halves its
	 * speed.
	 */
	public long getLong(PageTable pages, long index, long offset) {
		MemorySegment page = pageAtHand(index);
		long at = inPage(index) + offset;
		if (page == null) {
			at += pageOf(pages, index);
			page = pages.page(at);
		}
		return pages.getLong(page, PageTable.offset(at));
	}

	public void setLong(PageTable pages, long index, long offset, long value) {
		MemorySegment page = pageAtHand(index);
		long at = inPage(index) + offset;
		if (page == null) {
			at += pageOf(pages, index);
			page = pages.page(at);
		}
		pages.setLong(page, PageTable.offset(at), value);
	}

	/**
	 * Copies slots of whole words to an array or from it, as far as they lie side by
	 * side.
	 * @param start where they are in the array, in slots
	 * @return their number
	 */
	public int copyRun(PageTable pages, long index, int most, long[] words, int start, boolean out) {
		int run = (int) Math.min(most, runFrom(index));
		int each = this.stride / Long.BYTES;
		long at = slot(pages, index);
		if (out) {
			MemorySegment.copy(pages.page(at), ValueLayout.JAVA_LONG_UNALIGNED, PageTable.offset(at), words,
					start * each, run * each);
		}
		else {
			MemorySegment.copy(words, start * each, pages.page(at), ValueLayout.JAVA_LONG_UNALIGNED,
					PageTable.offset(at), run * each);
		}
		return run;
	}

	private int inPage(long index) {
		return ((int) index & this.mask) * this.stride;
	}

	private boolean isPaged() {
		return this.capacity > pageSlots();
	}

	private long entry(long page) {
		return this.root + page * Long.BYTES;
	}

	/** Counts the slots that lie side by side from this one on. */
	public long runFrom(long index) {
		return pageSlots() - (index & this.mask);
	}

	/** Counts the slots that lie side by side up to this one, itself included. */
	public long runUpTo(long index) {
		return (index & this.mask) + 1;
	}

	/** Grows to a capacity. If that fails, it may have grown part of the way. */
	public void reserve(Store store, long wanted, boolean nested) {
		while (this.capacity < wanted) {
			grow(store, wanted, nested);
		}
	}

	/**
	 * Takes one step towards a capacity: it enlarges the one block, or adds a page. Where
	 * a limit has no room for a larger block, the one that it has is the first of its
	 * pages.
	 */
	public void grow(Store store, long wanted, boolean nested) {
		long fullPage = slotsInPage(this.stride, nested);
		if (!isPaged() && this.capacity < fullPage) {
			long least = Math.max(Math.max(wanted, 2 * this.capacity), (nested ? 16 : 64) / this.stride);
			try {
				enlarge(store, Math.min(powerOfTwo(Math.max(least, 1)), fullPage), fullPage, nested);
				return;
			}
			catch (OverLimitException ex) {
				if (this.capacity * this.stride < LEAST_PAGE) {
					throw ex;
				}
			}
		}
		addPage(store, nested);
	}

	private void enlarge(Store store, long slots, long fullPage, boolean nested) {
		// No thread may find the one block through its segment once it has gone back.
		this.segments = NO_SEGMENTS;
		this.root = reallocate(store, this.capacity * this.stride, slots * this.stride, !nested && slots < fullPage);
		this.capacity = slots;
		setShift(Long.numberOfTrailingZeros(slots));
		keepAtHand(store, 0, this.root, nested);
	}

	public static int slotsInPage(int stride, boolean nested) {
		return Integer.highestOneBit(Math.max((nested ? SMALL_PAGE : LARGE_PAGE) / stride, 1));
	}

	private void setShift(int bits) {
		this.shift = bits;
		this.mask = (1 << bits) - 1;
	}

	private long reallocate(Store store, long oldBytes, long newBytes, boolean outgrown) {
		long block = BlockCutter.of(store).take(newBytes, outgrown);
		if (oldBytes > 0) {
			store.copy(this.root, store, block, oldBytes);

			store.free(this.root, oldBytes);
		}
		return block;
	}

	private void addPage(Store store, boolean nested) {
		int count = (int) (this.capacity >>> this.shift);
		long page = BlockCutter.of(store).take(pageBytes(), false);
		try {
			if (count == 1) {
				long first = this.root;
				this.root = BlockCutter.of(store).take(directoryBytes(2), false);
				store.setLong(this.root, first);
			}
			else if (Integer.bitCount(count) == 1) {
				this.root = reallocate(store, directoryBytes(count), directoryBytes(count + 1L), false);
			}
		}
		catch (RuntimeException | Error ex) {
			store.free(page, pageBytes());
			throw ex;
		}
		store.setLong(entry(count), page);
		this.capacity += pageSlots();
		keepAtHand(store, count, page, nested);
		if (this.directory != null && count < this.directory.length) {
			this.directory[count] = page;
		}
		else {
			copyDirectory(store, nested);
		}
	}

	private void copyDirectory(Store store, boolean nested) {
		this.directory = null;
		if (!nested && 2 * pageBytes() > LARGE_PAGE) {
			int count = (int) (this.capacity >>> this.shift);
			long[] copy = new long[count + count / 4 + 2];
			MemorySegment.copy(PageTable.of(store).page(this.root), ValueLayout.JAVA_LONG_UNALIGNED,
					PageTable.offset(this.root), copy, 0, count);
			this.directory = copy;
		}
	}

	private void keepAtHand(Store store, int page, long block, boolean nested) {
		if (this.keepsAtHand && !nested && PageTable.of(store).isConfined()) {
			this.segments = (page < this.segments.length) ? this.segments
					: Arrays.copyOf(this.segments, page + page / 4 + 1);
			this.segments[page] = PageTable.of(store).page(block).asSlice(PageTable.offset(block), pageBytes());
		}
	}

	/** Moves the last page to before the one with this slot. */
	public void moveLastPageBefore(Store store, long index) {
		long target = index >>> this.shift;
		long last = (this.capacity >>> this.shift) - 1;
		long page = store.getLong(entry(last));
		store.copy(entry(target), store, entry(target + 1), (last - target) * Long.BYTES);
		store.setLong(entry(target), page);
		copyDirectory(store, this.directory == null);
	}

	public void zero(PageTable pages, long from, long to) {
		for (long index = from; index < to; index += runFrom(index)) {
			pages.zero(slot(pages, index), Math.min(runFrom(index), to - index) * this.stride);
		}
	}

	/** Frees every block, and leaves the array with no room. */
	public void dispose(Store store) {
		this.segments = NO_SEGMENTS;
		this.directory = null;
		if (isPaged()) {
			long count = this.capacity >>> this.shift;
			for (long page = 0; page < count; page++) {
				store.free(store.getLong(entry(page)), pageBytes());
			}
			store.free(this.root, directoryBytes(count));
		}
		else if (this.capacity > 0) {
			store.free(this.root, pageBytes());
		}
		this.root = 0;
		this.capacity = 0;
		setShift(0);
	}

	/** Becomes the owner of another array's blocks. */
	public void adopt(PagedArray other) {
		this.root = other.root;
		this.capacity = other.capacity;
		this.directory = other.directory;
		this.segments = other.segments;
		setShift(other.shift);
	}

	public void save(MemorySegment page, long offset) {
		page.set(ValueLayout.JAVA_LONG_UNALIGNED, offset, this.root);
		page.set(ValueLayout.JAVA_LONG_UNALIGNED, offset + Long.BYTES, (this.capacity << SHIFT_BITS) | this.shift);
	}

	public void load(MemorySegment page, long offset) {
		long shape = page.get(ValueLayout.JAVA_LONG_UNALIGNED, offset + Long.BYTES);
		this.root = page.get(ValueLayout.JAVA_LONG_UNALIGNED, offset);
		this.capacity = shape >>> SHIFT_BITS;
		this.directory = null;
		this.segments = NO_SEGMENTS;
		setShift((int) shape & ((1 << SHIFT_BITS) - 1));
	}

	private long pageBytes() {
		return pageSlots() * this.stride;
	}

	private static long directoryBytes(long pages) {
		return powerOfTwo(pages) * Long.BYTES;
	}

	/** Rounds a positive number up. */
	public static long powerOfTwo(long least) {
		return Long.highestOneBit(2 * least - 1);
	}

}
