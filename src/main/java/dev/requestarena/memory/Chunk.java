package dev.requestarena.memory;

import java.lang.foreign.MemorySegment;

import org.jspecify.annotations.Nullable;

/**
 * A block taken from upstream, with what is needed to give it back exactly as it was
 * taken.
 */
final class Chunk {

	/** The block as the upstream returned it. */
	final MemorySegment source;

	/** The same memory, bound to the lifetime of the resource that took it. */
	final MemorySegment memory;

	final long bytes;

	final long alignment;

	/** How many bytes from the start can have been written. */
	long touched;

	@Nullable Chunk older;

	@Nullable Chunk newer;

	Chunk(MemorySegment source, MemorySegment memory, long bytes, long alignment) {
		this.source = source;
		this.memory = memory;
		this.bytes = bytes;
		this.alignment = alignment;
		this.touched = bytes;
	}

}
