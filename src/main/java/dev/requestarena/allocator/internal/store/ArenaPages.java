package dev.requestarena.allocator.internal.store;

import java.lang.foreign.MemorySegment;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.memory.MonotonicBufferResource;
import dev.requestarena.memory.internal.lifetime.Lifetime;
import dev.requestarena.memory.internal.reuse.ArenaInternals;
import dev.requestarena.memory.internal.reuse.FreeRanges;

/**
 * Pages of an arena, which frees nothing until it ends. So that the budget is not spent
 * on dead pages, one that goes back is kept for the arena's other containers or, if a
 * second thread might still write to it, for this one alone.
 */
final class ArenaPages extends PageSource {

	private final MonotonicBufferResource arena;

	private @Nullable FreeRanges kept;

	ArenaPages(Lender lender, MonotonicBufferResource arena) {
		super(lender, ArenaInternals.get().isShared(arena) ? new PageUsers() : null);
		this.arena = arena;
	}

	@Override
	Page take(long bytes, boolean alone) {
		long size = (Math.max(bytes, 1) + FreeRanges.GRAIN - 1) & -FreeRanges.GRAIN;
		MemorySegment block = (bytes < 0 || this.lender.servesItself(size)) ? null : reuse(size);
		if (block == null) {
			block = this.lender.allocator.allocateBytes((bytes < 0) ? bytes : size, ALIGNMENT);
		}
		return new Page((size == bytes) ? block : block.asSlice(0, bytes), block, alone, null, null);
	}

	private @Nullable MemorySegment reuse(long bytes) {
		MemorySegment block = (this.kept != null) ? this.kept.take(bytes) : null;
		return (block != null) ? block : ArenaInternals.get().reuse(this.arena, bytes);
	}

	@Override
	Page takeElements(Allocator<?> allocator, long count) {
		return take(allocator.elementType().byteSize(count), true);
	}

	@Override
	void giveBack(Page page) {
		MemorySegment block = page.source();
		if (!block.isNative()) {
			return;
		}
		// The arena turns away a confined block that another thread offers.
		if ((this.users != null) ? this.users.isAlone() : !Lifetime.isShared(block)) {
			ArenaInternals.get().recycle(this.arena, block);
		}
		else {
			this.kept = (this.kept != null) ? this.kept : new FreeRanges(true);
			this.kept.add(block);
		}
	}

	@Override
	void close(@Nullable Page[] table) {
		for (Page page : table) {
			if (page != null) {
				giveBack(page);
			}
		}
		this.kept = null;
	}

}
