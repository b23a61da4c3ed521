package dev.requestarena.allocator.internal.store;

import java.lang.foreign.MemorySegment;

import org.jspecify.annotations.Nullable;

import dev.requestarena.memory.internal.lifetime.Lifetime;
import dev.requestarena.memory.internal.reclaim.Loan;

/**
 * One page of a store.
 *
 * @param memory the page as the store uses it
 * @param source the block as the allocator gave it, whose scope ends with that memory
 * @param alone whether the page is one block, and may go back before the others
 * @param loan the record of it, outside an arena
 * @param lifetime what the memory is bound to, if anything
 */
record Page(MemorySegment memory, MemorySegment source, boolean alone, @Nullable Loan loan,
		@Nullable Lifetime lifetime) {
}
