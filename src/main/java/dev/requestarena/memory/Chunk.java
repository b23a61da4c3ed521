package dev.requestarena.memory;

import java.lang.foreign.MemorySegment;

import dev.requestarena.memory.internal.reclaim.Loan;
import dev.requestarena.memory.internal.reclaim.Reclaimer;

/**
 * A block taken from upstream, with what is needed to give it back exactly as it was
 * taken.
 */
final class Chunk extends Loan {

	private final MemoryResource upstream;

	private final long alignment;

	/** How many bytes from the start can have been written. */
	long touched;

	Chunk(MemoryResource upstream, MemorySegment source, long bytes, long alignment) {
		super(source, bytes);
		this.upstream = upstream;
		this.alignment = alignment;
		this.touched = bytes;
	}

	@Override
	protected void repay() {
		// A resource that was dropped has not said how far it got.
		this.upstream.deallocateChunk(this.source, this.bytes, this.alignment,
				Reclaimer.isCurrentThread() ? this.bytes : this.touched);
	}

	/**
	 * A chunk as its resource uses it.
	 *
	 * @param memory the chunk's memory, bound to the resource's lifetime
	 */
	record Bound(Chunk chunk, MemorySegment memory) {
	}

}
