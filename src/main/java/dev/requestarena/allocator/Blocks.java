package dev.requestarena.allocator;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

import dev.requestarena.memory.AllocationException;
import org.jspecify.annotations.Nullable;

/**
 * Takes a store's pages from its allocator and cuts them into blocks. The store does any
 * locking.
 */
abstract sealed class Blocks extends Pages permits Store {

	private static final long FIRST_PAGE = 256;

	/**
	 * Pages double up to a free list's largest block. Later ones are at most this part of
	 * what the store holds, which bounds both their number and the unused end of the
	 * last.
	 */
	private static final long GROWTH_DIVISOR = 16;

	private static final long MAX_SHARED_PAGE = 4 * 1024 * 1024;

	private static final MemorySegment.Scope ENDLESS = Arena.global().scope();

	final Allocator<?> allocator;

	/** The scope of one page, which ends when the allocator's memory does. */
	private MemorySegment.Scope witness = ENDLESS;

	private boolean released;

	private @Nullable FreeBlocks freeBlocks;

	private long top;

	private long end;

	private long heldBytes;

	private long borrowed;

	Blocks(Allocator<?> allocator) {
		this.allocator = allocator;
	}

	/**
	 * Tells whether the store can still be used.
	 * @return {@code false} once it is released, or its allocator's memory has ended
	 */
	public final boolean isAlive() {
		return !this.released && this.witness.isAlive();
	}

	/**
	 * Checks that the store can still be used.
	 * @throws IllegalStateException if it cannot
	 */
	public final void checkAlive() {
		if (!isAlive()) {
			throw ended();
		}
	}

	final long pageBytes() {
		return this.heldBytes;
	}

	final long take(long bytes) {
		if (bytes > FreeBlocks.MAX_BYTES || bytes < 0) {
			return newPage(bytes);
		}
		int sizeClass = FreeBlocks.classOf(bytes);
		long block = (this.freeBlocks != null) ? this.freeBlocks.take(this, sizeClass) : 0;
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
		long start = (larger >= 0) ? freeBlocks().take(this, larger) : newPage(size);
		if (this.top < this.end) {
			freeBlocks().addRange(this, this.top, this.end);
		}
		this.top = start;
		this.end = start + size;
	}

	private long nextPageSize() {
		long doubling = Math.clamp(this.heldBytes, FIRST_PAGE, FreeBlocks.MAX_BYTES);
		return Long.highestOneBit(Math.clamp(this.heldBytes / GROWTH_DIVISOR, doubling, MAX_SHARED_PAGE));
	}

	private long newPage(long bytes) {
		checkAlive();
		if (bytes > MAX_PAGE_BYTES || pageCount() == MAX_PAGES) {
			throw new AllocationException("Cannot add " + bytes + " bytes to a store, which has at most " + MAX_PAGES
					+ " pages of " + MAX_PAGE_BYTES + " bytes");
		}
		MemorySegment page = this.allocator.allocateBytes(bytes, Long.BYTES);
		if (this.heldBytes == 0) {
			this.witness = page.scope();
		}
		this.heldBytes += bytes;
		return addPage(page);
	}

	/** Gives references into memory that the store does not own. */
	final long borrow(MemorySegment memory) {
		this.borrowed = addPage(memory);
		return this.borrowed;
	}

	final void giveBack(long block, long bytes) {
		if (!isAlive()) {
			return;
		}
		if (bytes <= FreeBlocks.MAX_BYTES) {
			freeBlocks().add(this, FreeBlocks.classOf(bytes), block);
			return;
		}
		if (offset(block) != 0 || page(block).byteSize() != bytes || block == this.borrowed) {
			throw new IllegalArgumentException("The store has no block of " + bytes + " bytes at " + block);
		}
		MemorySegment page = removePage(block);
		this.heldBytes -= bytes;
		if (page.scope().equals(this.witness)) {
			this.witness = anyScope();
		}
		this.allocator.deallocateBytes(page, bytes, Long.BYTES);
	}

	private MemorySegment.Scope anyScope() {
		for (int page = 1; page < pageCount(); page++) {
			if (isOwned(page)) {
				return page(startOf(page)).scope();
			}
		}
		return ENDLESS;
	}

	private boolean isOwned(int page) {
		return !isVacant(page) && startOf(page) != this.borrowed;
	}

	private FreeBlocks freeBlocks() {
		if (this.freeBlocks == null) {
			this.freeBlocks = new FreeBlocks();
		}
		return this.freeBlocks;
	}

	final void deallocatePages() {
		this.released = true;
		for (int index = pageCount() - 1; index > 0; index--) {
			if (isOwned(index)) {
				MemorySegment page = removePage(startOf(index));
				this.allocator.deallocateBytes(page, page.byteSize(), Long.BYTES);
			}
		}
		forgetPages();
		this.freeBlocks = null;
		this.top = 0;
		this.end = 0;
		this.heldBytes = 0;
	}

}
