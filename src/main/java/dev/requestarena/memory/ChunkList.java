package dev.requestarena.memory;

import java.lang.foreign.MemorySegment;
import java.util.Objects;

import dev.requestarena.memory.internal.lifetime.BlockOwner;
import dev.requestarena.memory.internal.lifetime.Lifetimes;
import dev.requestarena.memory.internal.reclaim.Loans;

/**
 * What one resource holds from its upstream, and the accounts of it. The resource guards
 * it. The chunks go back by themselves once the resource and all its blocks have been
 * collected.
 */
final class ChunkList implements BlockOwner {

	final MemoryResource upstream;

	final Lifetimes lifetimes = new Lifetimes(this);

	/** Whether even shared chunks are to be confined, where they can be. */
	boolean confining;

	/** Whether the resource cannot be dropped unclosed. */
	boolean unwatched;

	private final Loans loans = new Loans();

	private long refusals;

	private long held;

	private long peak;

	private boolean closed;

	ChunkList(MemoryResource upstream) {
		this.upstream = Objects.requireNonNull(upstream, "upstream");
	}

	@Override
	public boolean isKept() {
		return this.unwatched;
	}

	void checkUsable(MemoryResource resource) {
		if (this.closed) {
			throw new IllegalStateException("This memory resource is closed: " + resource);
		}
		if (this.lifetimes.endedWithParent()) {
			throw new IllegalStateException("The memory under this resource has been released: " + resource);
		}
	}

	/** Takes a chunk of the preferred size or, if a limit refuses that, of the needed. */
	Chunk.Bound take(long needed, long preferred, long alignment, boolean preferShared) {
		Chunk chunk;
		try {
			chunk = new Chunk(this.upstream, this.upstream.allocateChunk(preferred, alignment), preferred, alignment);
		}
		catch (AllocationException ex) {
			if (ex instanceof LimitException && preferred != needed) {
				// A limit behind a user's wrapper has had no say in the preferred size.
				return take(needed, needed, alignment, preferShared);
			}
			this.refusals++;
			throw ex;
		}
		MemorySegment memory;
		try {
			checkUpstreamKeptItsContract(chunk.source, chunk.bytes, alignment);
			memory = bind(chunk.source, preferShared);
			if (!this.unwatched && !(this.upstream instanceof MonotonicBufferResource)) {
				this.loans.watch(this);
			}
		}
		catch (RuntimeException | Error ex) {
			chunk.repay();
			throw ex;
		}
		this.loans.add(chunk);
		this.held += chunk.bytes;
		this.peak = Math.max(this.peak, this.held);
		return new Chunk.Bound(chunk, memory);
	}

	/** Returns a chunk's memory, usable until the lifetimes end. */
	MemorySegment bind(MemorySegment chunk, boolean preferShared) {
		Lifetimes host = this.confining ? this.upstream.hostLifetimes() : null;
		MemorySegment confined = (host != null) ? this.lifetimes.bindConfined(chunk, host) : null;
		return (confined != null) ? confined
				: this.lifetimes.bind(chunk, this.upstream.freesAfterScope(), preferShared && !this.confining);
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
		this.held -= chunk.bytes;
		this.loans.repay(chunk);
	}

	/** Gives back every chunk. The caller has ended the lifetimes. */
	void giveBackAll() {
		this.held = 0;
		this.loans.repayAll();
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

	String describe(MemoryResource resource) {
		String state = this.closed ? " (closed)" : this.lifetimes.endedWithParent() ? " (released)" : "";
		return resource.getClass().getSimpleName() + state + " over " + this.upstream;
	}

}
