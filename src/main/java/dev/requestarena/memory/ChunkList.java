package dev.requestarena.memory;

import java.lang.foreign.MemorySegment;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

/**
 * What one resource holds from its upstream, and the accounts of it. The resource guards
 * it.
 */
final class ChunkList {

	final MemoryResource upstream;

	final Lifetimes lifetimes = new Lifetimes();

	private @Nullable Chunk newest;

	private long refusals;

	private long held;

	private long peak;

	private boolean closed;

	ChunkList(MemoryResource upstream) {
		this.upstream = Objects.requireNonNull(upstream, "upstream");
	}

	void checkUsable() {
		if (this.closed) {
			throw new IllegalStateException("This memory resource is closed");
		}
		this.lifetimes.checkAlive();
	}

	Chunk take(long bytes, long alignment, boolean preferShared) {
		MemorySegment source;
		try {
			source = this.upstream.allocate(bytes, alignment);
		}
		catch (AllocationException ex) {
			this.refusals++;
			throw ex;
		}
		Chunk chunk;
		try {
			checkUpstreamKeptItsContract(source, bytes, alignment);
			chunk = new Chunk(source, this.lifetimes.bind(source, preferShared), bytes, alignment);
		}
		catch (RuntimeException | Error ex) {
			this.upstream.deallocate(source, bytes, alignment);
			throw ex;
		}
		chunk.older = this.newest;
		if (this.newest != null) {
			this.newest.newer = chunk;
		}
		this.newest = chunk;
		this.held += bytes;
		this.peak = Math.max(this.peak, this.held);
		return chunk;
	}

	private void checkUpstreamKeptItsContract(MemorySegment source, long bytes, long alignment) {
		if (source.byteSize() < bytes || (source.address() & (alignment - 1)) != 0) {
			throw new IllegalStateException(this.upstream.getClass().getName() + " returned " + source
					+ " when asked for " + bytes + " bytes aligned to " + alignment);
		}
	}

	/** Gives back one chunk while the others live on. */
	void giveBack(Chunk chunk) {
		this.lifetimes.unbind(chunk.source);
		remove(chunk);
	}

	/** Gives back every chunk. The caller has ended the lifetimes. */
	void giveBackAll() {
		while (this.newest != null) {
			remove(this.newest);
		}
	}

	private void remove(Chunk chunk) {
		if (chunk.older != null) {
			chunk.older.newer = chunk.newer;
		}
		if (chunk.newer != null) {
			chunk.newer.older = chunk.older;
		}
		else {
			this.newest = chunk.older;
		}
		this.held -= chunk.bytes;
		this.upstream.deallocateChunk(chunk.source, chunk.bytes, chunk.alignment, chunk.touched);
	}

	/** Uncounts the last refusal, since the allocation was served some other way. */
	void forgetRefusal() {
		this.refusals--;
	}

	void markClosed() {
		this.closed = true;
	}

	ResourceStatistics statistics(long allocations, long deallocations, long usedBytes) {
		return new ResourceStatistics(allocations, deallocations, this.refusals, usedBytes, this.held, this.peak);
	}

}
