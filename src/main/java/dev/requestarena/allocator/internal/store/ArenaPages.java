package dev.requestarena.allocator.internal.store;

import java.lang.foreign.MemorySegment;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.memory.AllocationException;
import dev.requestarena.memory.MonotonicBufferResource;
import dev.requestarena.memory.internal.lifetime.Lifetime;
import dev.requestarena.memory.internal.reuse.ArenaInternals;
import dev.requestarena.memory.internal.reuse.FreeRanges;

/**
 * Pages of an arena, which frees nothing until it ends. So that the budget is not spent
 * on dead pages, one that goes back is kept for the arena's other containers. If a second
 * thread might still write to it, it is kept for this one alone until that is closed.
 */
final class ArenaPages extends PageSource {

	private final MonotonicBufferResource arena;

	private @Nullable FreeRanges kept;

	ArenaPages(Lender lender, MonotonicBufferResource arena) {
		super(lender, null);
		this.arena = arena;
	}

	private FreeRanges ranges() {
		return ArenaInternals.get().freeRanges(this.arena);
	}

	@Override
	Page take(long bytes, boolean alone) {
		MemorySegment block = reuse(bytes);
		return page((block != null) ? block : allocate(bytes), bytes, alone);
	}

	/** Elements that nobody has constructed can be read, so they start as zeros. */
	@Override
	Page takeElements(Allocator<?> allocator, long count) {
		long bytes = allocator.elementType().byteSize(count);
		MemorySegment block = reuse(bytes);
		return page((block != null) ? block.fill((byte) 0) : allocate(bytes), bytes, true);
	}

	private Page page(MemorySegment block, long bytes, boolean alone) {
		if (this.users == null && Lifetime.isShared(block)) {
			this.users = new PageUsers(true, Thread.currentThread());
		}
		return new Page((block.byteSize() == bytes) ? block : block.asSlice(0, bytes), block, alone, null, null);
	}

	private static long padded(long bytes) {
		return (bytes < 0) ? bytes : (Math.max(bytes, 1) + FreeRanges.GRAIN - 1) & -FreeRanges.GRAIN;
	}

	private @Nullable MemorySegment reuse(long bytes) {
		MemorySegment block = (this.kept != null && bytes >= 0) ? this.kept.take(padded(bytes)) : null;
		return (block != null || bytes < 0) ? block : ranges().take(padded(bytes));
	}

	/**
	 * Where much is free and nothing fits, a value is growing, and each step would strand
	 * the last. Room to spare makes those steps few.
	 */
	private MemorySegment allocate(long bytes) {
		long size = padded(bytes);
		FreeRanges free = (this.kept != null) ? this.kept : ranges();
		if (size > FreeBlocks.MAX_BYTES && free.bytes() / 2 >= size) {
			try {
				MemorySegment ample = this.lender.allocator.allocateBytes(padded(size + size / 2), ALIGNMENT);
				free.add(ample.asSlice(size));
				return ample.asSlice(0, size);
			}
			catch (AllocationException ex) {
				// The block alone may still fit.
			}
		}
		return this.lender.allocator.allocateBytes(size, ALIGNMENT);
	}

	@Override
	void giveBack(Page page) {
		if (this.users == null || this.users.isAlone() || !Lifetime.isShared(page.source())) {
			ranges().add(page.source());
		}
		else {
			this.kept = (this.kept != null) ? this.kept : new FreeRanges(true);
			this.kept.add(page.source());
		}
	}

	@Override
	void close(@Nullable Page[] table) {
		for (Page page : table) {
			if (page != null) {
				giveBack(page);
			}
		}
		FreeRanges own = this.kept;
		this.kept = null;
		if (own != null && this.users != null) {
			ranges().addAfter(this.users.threads(), own);
		}
	}

}
