package dev.requestarena.allocator.internal.store;

import org.jspecify.annotations.Nullable;

/**
 * Cuts a store's pages into blocks, and reuses freed ones. The store does any locking.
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

	private long top;

	private long end;

	/** The size of the pages that hold small blocks. */
	private long sharedBytes;

	public BlockCutter(PageTable pages) {
		this.pages = pages;
	}

	public long take(long bytes) {
		if (bytes > FreeBlocks.MAX_BYTES || bytes < 0) {
			return this.pages.add(bytes, true);
		}
		this.pages.checkAlive();
		int sizeClass = FreeBlocks.classOf(bytes);
		long block = (this.freeBlocks != null) ? this.freeBlocks.take(this.pages, sizeClass) : 0;
		if (block != 0) {
			return block;
		}
		int size = FreeBlocks.bytesOf(sizeClass);
		if (size > this.end - this.top) {
			refill(sizeClass);
		}
		this.top += size;
		return this.top - size;
	}

	/** Moves on to a larger freed block or, failing that, to a new page. */
	private void refill(int sizeClass) {
		int larger = (this.freeBlocks != null) ? this.freeBlocks.largestAbove(sizeClass) : -1;
		long size = (larger >= 0) ? FreeBlocks.bytesOf(larger)
				: Math.max(nextPageSize(), FreeBlocks.bytesOf(sizeClass));
		long start = (larger >= 0) ? freeBlocks().take(this.pages, larger) : this.pages.add(size, false);
		this.sharedBytes += (larger >= 0) ? 0 : size;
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

	public void giveBack(long block, long bytes) {
		if (!this.pages.isAlive()) {
			return;
		}
		if (bytes <= FreeBlocks.MAX_BYTES) {
			freeBlocks().add(this.pages, FreeBlocks.classOf(bytes), block);
		}
		else {
			this.pages.remove(block, bytes);
		}
	}

	private FreeBlocks freeBlocks() {
		if (this.freeBlocks == null) {
			this.freeBlocks = new FreeBlocks();
		}
		return this.freeBlocks;
	}

}
