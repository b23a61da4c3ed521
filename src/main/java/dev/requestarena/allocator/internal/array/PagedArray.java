package dev.requestarena.allocator.internal.array;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Store;
import dev.requestarena.allocator.internal.store.BlockCutter;
import dev.requestarena.allocator.internal.store.PageTable;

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

	private static final int SHIFT_BITS = 6;

	private static final MemorySegment[] NO_SEGMENTS = {};

	public final int stride;

	/** Zero, a power of two up to a page, or whole pages. */
	private long capacity;

	/** The one block, or the directory. */
	private long root;

	/** The logarithm of the slots in a page, or in the one block. */
	private int shift;

	private long mask;

	/** A copy of the directory, which spares each access a look-up in the store. */
	private long @Nullable [] directory;

	/** The pages as segments, if those are {@linkplain #keepSegments kept}. */
	private MemorySegment[] segments = NO_SEGMENTS;

	private boolean keepsSegments;

	public PagedArray(int stride) {
		this.stride = stride;
	}

	public long capacity() {
		return this.capacity;
	}

	/** Returns the number of slots in a page, or in the one block. */
	public long pageSlots() {
		return this.mask + 1;
	}

	public long slot(PageTable pages, long index) {
		return pageOf(pages, index) + (index & this.mask) * this.stride;
	}

	private long pageOf(PageTable pages, long index) {
		long[] known = this.directory;
		if (known != null) {
			return known[(int) (index >>> this.shift)];
		}
		return isPaged() ? pages.getLong(entry(index >>> this.shift)) : this.root;
	}

	/**
	 * Lets an empty array be read by {@link #getLong}, with one look-up in place of two.
	 * It must then keep its pages in order and to itself, until its store ends.
	 */
	public void keepSegments() {
		this.keepsSegments = true;
	}

	public long getLong(PageTable pages, int index, long offset) {
		try {
			return segment(pages, index).get(ValueLayout.JAVA_LONG_UNALIGNED, inPage(index) + offset);
		}
		catch (IllegalStateException ex) {
			throw pages.released();
		}
	}

	public void setLong(PageTable pages, int index, long offset, long value) {
		try {
			segment(pages, index).set(ValueLayout.JAVA_LONG_UNALIGNED, inPage(index) + offset, value);
		}
		catch (IllegalStateException ex) {
			throw pages.released();
		}
	}

	private MemorySegment segment(PageTable pages, int index) {
		pages.checkOpen();
		return this.segments[index >>> this.shift];
	}

	private int inPage(int index) {
		return (index & (int) this.mask) * this.stride;
	}

	private void keepSegment(Store store, int page, long block) {
		if (this.keepsSegments) {
			MemorySegment[] known = (page < this.segments.length) ? this.segments
					: Arrays.copyOf(this.segments, page + page / 4 + 1);
			known[page] = PageTable.of(store).page(block).asSlice(PageTable.offset(block), pageBytes());
			this.segments = known;
		}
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

	/** Takes one step towards a capacity: it enlarges the one block, or adds a page. */
	public void grow(Store store, long wanted, boolean nested) {
		long fullPage = slotsInPage(this.stride, nested);
		if (isPaged() || this.capacity >= fullPage) {
			addPage(store, nested);
			return;
		}
		// What an outermost container outgrows is reused, so it can take longer steps.
		long step = (nested || this.capacity * this.stride > SMALL_PAGE) ? 2 : 4;
		long least = Math.max(Math.max(wanted, step * this.capacity), (nested ? 16 : 64) / this.stride);
		long slots = Math.min(powerOfTwo(Math.max(least, 1)), fullPage);
		this.root = reallocate(store, this.capacity * this.stride, slots * this.stride, !nested && slots < fullPage);
		this.capacity = slots;
		setShift(Long.numberOfTrailingZeros(slots));
		keepSegment(store, 0, this.root);
	}

	public static int slotsInPage(int stride, boolean nested) {
		return Integer.highestOneBit(Math.max((nested ? SMALL_PAGE : LARGE_PAGE) / stride, 1));
	}

	private void setShift(int bits) {
		this.shift = bits;
		this.mask = (1L << bits) - 1;
	}

	private long reallocate(Store store, long oldBytes, long newBytes, boolean outgrown) {
		long block = BlockCutter.of(store).take(newBytes, outgrown);
		if (oldBytes > 0) {
			store.copy(this.root, store, block, oldBytes);
			// No thread may find the one block through its segment once it has gone back.
			this.segments = isPaged() ? this.segments : NO_SEGMENTS;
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
		keepSegment(store, count, page);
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
		forget();
	}

	/** Leaves the array with no room, and frees nothing. */
	public void forget() {
		this.root = 0;
		this.capacity = 0;
		this.directory = null;
		setShift(0);
	}

	/** Becomes the owner of another array's blocks. */
	public void adopt(PagedArray other) {
		this.root = other.root;
		this.capacity = other.capacity;
		this.directory = other.directory;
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
