package dev.requestarena.bench;

import java.lang.foreign.MemorySegment;

import dev.requestarena.memory.MemoryResource;

/**
 * Blocks that are plain heap arrays. Running our own algorithms over it shows what is
 * gained by their flat layout, apart from what is gained by the arena.
 */
final class HeapResource extends MemoryResource {

	@Override
	protected MemorySegment doAllocate(long bytes, long alignment) {
		return MemorySegment.ofArray(new long[Math.toIntExact(Math.ceilDiv(bytes, Long.BYTES))]).asSlice(0, bytes);
	}

	@Override
	protected void doDeallocate(MemorySegment block, long bytes, long alignment) {
	}

}
