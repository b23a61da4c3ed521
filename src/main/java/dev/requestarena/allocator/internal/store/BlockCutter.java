package dev.requestarena.allocator.internal.store;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Store;
import dev.requestarena.memory.OverLimitException;

/**
 * Cuts a store's pages into blocks, and reuses freed ones. A block is aligned to 8 bytes,
 * and to 16 if its size is a multiple of that. It takes a lock only while the store has
 * several owners.
 */
public final class BlockCutter {

	private static final long FIRST_PAGE = 256;

	/**
	 * Pages double up to a free list's largest block. Later ones are at most this part of
	 * what the store holds, which bounds both their number and the unused end of the
	 * last.
	 */
	private static final long GROWTH_DIVISOR = 16;

	private static final long MAX_SHARED_PAGE = 4 * 1024 * 1024;

	private final PageTable pages;

	private @Nullable FreeBlocks freeBlocks;

	private volatile boolean shared;

	private long top;

	private long end;

	/** The size of the pages that hold many blocks. */
	private long sharedBytes;

	/** What the element that is being constructed owns so far. */
	private long elementBytes;

	private long largestElement;

	public BlockCutter(PageTable pages) {
		this.pages = pages;
	}

	public static BlockCutter of(StoreParts store) {
		return store.blocks;
	}

	/** Says whether several threads may rightly allocate at once. */
	public void setShared(boolean shared) {
		this.shared = shared;
	}

	/** Returns the most that one element has ever owned in this store. */
	public long largestElement() {
		return this.largestElement;
	}

	/** Says that the next blocks are another element's, at each level of a store. */
	public static void beginElement(Store store) {
		Store inner = store.inner();
		of(inner).elementBytes = 0;
		if (!inner.equals(inner.inner())) {
			beginElement(inner);
		}
	}

	/** Allocates a block for what an element owns. */
	public long takeForElement(long bytes) {
		this.elementBytes += bytes;
		this.largestElement = Math.max(this.largestElement, this.elementBytes);
		return take(bytes, false);
	}

	/**
	 * Allocates a block.
	 * @param outgrown whether it may be given up for a larger one, and so should go back
	 * to an arena, for other containers
	 */
	public long take(long bytes, boolean outgrown) {
		if (this.shared) {
			synchronized (this) {
				return cut(bytes, false);
			}
		}
		return cut(bytes, outgrown && this.pages.isInArena());
	}

	private long cut(long bytes, boolean alone) {
		if (alone || bytes > FreeBlocks.MAX_BYTES || bytes < 0) {
			return this.pages.add(bytes, true);
		}
		int sizeClass = FreeBlocks.classOf(bytes);
		long block = (this.freeBlocks != null) ? this.freeBlocks.take(this.pages, sizeClass) : 0;
		if (block != 0) {
			return block;
		}
		this.pages.checkAlive();
		int size = FreeBlocks.bytesOf(sizeClass);
		if (size + padding(size) > this.end - this.top) {
			refill(sizeClass);
		}
		if (padding(size) != 0) {
			freeBlocks().add(this.pages, 0, this.top);
			this.top += Long.BYTES;
		}
		this.top += size;
		return this.top - size;
	}

	private long padding(int size) {
		return this.top & ~size & Long.BYTES;
	}

	/** Moves on to a larger freed block or, failing that, to a new page. */
	private void refill(int sizeClass) {
		int larger = (this.freeBlocks != null) ? this.freeBlocks.largestAbove(sizeClass) : -1;
		if (larger >= 0) {
			moveTo(freeBlocks().take(this.pages, larger), FreeBlocks.bytesOf(larger));
			return;
		}
		long least = FreeBlocks.bytesOf(sizeClass);
		for (long size = Math.max(nextPageSize(), least);; size = Math.max(size / 2, least)) {
			try {
				moveTo(this.pages.add(size, false), size);
				this.sharedBytes += size;
				return;
			}
			catch (OverLimitException ex) {
				// What is left under the limit may still hold a smaller page.
				if (size == least) {
					throw ex;
				}
			}
		}
	}

	private void moveTo(long start, long size) {
		if (this.top < this.end) {
			freeBlocks().addRange(this.pages, this.top, this.end);
		}
		this.top = start;
		this.end = start + size;
	}

	private long nextPageSize() {
		long doubling = Math.clamp(this.sharedBytes, FIRST_PAGE, FreeBlocks.MAX_BYTES);
		return Long.highestOneBit(Math.clamp(this.sharedBytes / GROWTH_DIVISOR, doubling, MAX_SHARED_PAGE));
	}

	/** Frees a block. It does nothing once the memory has ended. */
	public void giveBack(long block, long bytes) {
		if (this.shared) {
			synchronized (this) {
				free(block, bytes);
			}
		}
		else {
			free(block, bytes);
		}
	}

	private void free(long block, long bytes) {
		if (!this.pages.isAlive()) {
			return;
		}
		if (bytes > FreeBlocks.MAX_BYTES || this.pages.isAlone(block)) {
			this.pages.remove(block, bytes);
		}
		else {
			freeBlocks().add(this.pages, FreeBlocks.classOf(bytes), block);
		}
	}

	private FreeBlocks freeBlocks() {
		if (this.freeBlocks == null) {
			this.freeBlocks = new FreeBlocks();
		}
		return this.freeBlocks;
	}

}
