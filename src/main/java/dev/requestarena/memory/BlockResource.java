package dev.requestarena.memory;

import java.lang.foreign.MemorySegment;

import dev.requestarena.memory.internal.lifetime.Lifetime;
import dev.requestarena.memory.internal.system.NativeMemory;

/**
 * Single blocks within a {@link ChunkPool}'s total limit: large ones are its chunks, and
 * small ones come from the C heap.
 */
final class BlockResource extends MemoryResource {

	private final ChunkPool pool;

	private final Counters counters = new Counters();

	BlockResource(ChunkPool pool) {
		this.pool = pool;
	}

	@Override
	protected MemorySegment doAllocate(long bytes, long alignment) {
		long address;
		try {
			address = isSmall(bytes, alignment) ? this.pool.store.lendSmall(padded(bytes))
					: this.pool.store.lend(ChunkSizes.classOf(bytes, alignment), bytes, alignment, null, false);
		}
		catch (AllocationException ex) {
			this.counters.refused();
			throw ex;
		}
		this.counters.allocated(bytes);
		return NativeMemory.at(address, bytes);
	}

	@Override
	protected void doDeallocate(MemorySegment block, long bytes, long alignment) {
		if (!Lifetime.isEndless(block)) {
			throw new IllegalArgumentException(block + " is not a block of " + this);
		}
		if (isSmall(bytes, alignment)) {
			this.pool.store.free(block.address(), padded(bytes), MAX_ALIGN);
		}
		else {
			this.pool.deallocateChunk(block, bytes, alignment, bytes);
		}
		this.counters.deallocated(bytes);
	}

	private static boolean isSmall(long bytes, long alignment) {
		return PageResource.isSmall(bytes, alignment) && PageResource.isSmall(padded(bytes), alignment);
	}

	private static long padded(long bytes) {
		return (Math.max(bytes, 1) + MAX_ALIGN - 1) & -MAX_ALIGN;
	}

	@Override
	long fitChunk(long needed, long preferred) {
		return this.pool.fitChunk(needed, preferred);
	}

	@Override
	public ResourceStatistics statistics() {
		return this.counters.read();
	}

	@Override
	protected boolean isThreadSafe() {
		return true;
	}

	@Override
	public String toString() {
		return "blocks of " + this.pool;
	}

}
