package dev.requestarena.allocator.internal.store;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.memory.MonotonicBufferResource;

/**
 * Where a store's pages come from and go back to. Each goes back once, and never while a
 * thread that is racing the store could still use it.
 */
abstract sealed class PageSource permits ArenaPages, LentPages {

	/** A block that is a multiple of this is aligned to it. No type needs more. */
	static final long ALIGNMENT = 16;

	final Lender lender;

	/** Nothing where no other thread's use needs to be known. */
	@Nullable PageUsers users;

	PageSource(Lender lender, @Nullable PageUsers users) {
		this.lender = lender;
		this.users = users;
	}

	static PageSource of(Allocator<?> allocator) {
		Lender lender = new Lender(allocator);
		return (lender.resource instanceof MonotonicBufferResource arena) ? new ArenaPages(lender, arena)
				: new LentPages(lender);
	}

	abstract Page take(long bytes, boolean alone);

	/** Takes a page of elements, by the allocator's own methods for those. */
	abstract Page takeElements(Allocator<?> allocator, long count);

	/** Gives back a page that was taken alone, and that no look-up finds any more. */
	abstract void giveBack(Page page);

	/** Gives back every page. The table lists those that no race has lost. */
	abstract void close(@Nullable Page[] table);

}
