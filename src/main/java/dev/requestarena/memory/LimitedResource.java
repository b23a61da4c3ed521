package dev.requestarena.memory;

import java.lang.foreign.MemorySegment;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;

import org.jspecify.annotations.Nullable;

import dev.requestarena.memory.internal.lifetime.Lifetimes;

/**
 * Holds what is taken from an upstream resource to a number of bytes, and throws
 * {@link OverLimitException} beyond it. It is as thread-safe as its upstream, and its
 * blocks are the upstream's own.
 */
public final class LimitedResource extends MemoryResource {

	private static final AtomicLongFieldUpdater<LimitedResource> LIMIT = AtomicLongFieldUpdater
		.newUpdater(LimitedResource.class, "limit");

	private final MemoryResource upstream;

	private final Counters counters = new Counters();

	private volatile long limit;

	/**
	 * Creates the resource.
	 * @param limitBytes the most that may be allocated at one time, not negative
	 * @param upstream where blocks come from; the resource does not own it
	 */
	public LimitedResource(long limitBytes, MemoryResource upstream) {
		this.upstream = Objects.requireNonNull(upstream, "upstream");
		setLimitBytes(limitBytes);
	}

	/**
	 * Returns the limit.
	 * @return a number of bytes
	 */
	public long limitBytes() {
		return this.limit;
	}

	/**
	 * Changes the limit for later allocations. Blocks already handed out stay valid.
	 * @param limitBytes the new limit, not negative
	 */
	public void setLimitBytes(long limitBytes) {
		if (limitBytes < 0) {
			throw new IllegalArgumentException("Limit must not be negative, but is " + limitBytes);
		}
		LIMIT.lazySet(this, limitBytes);
	}

	/**
	 * Returns where blocks come from.
	 * @return the upstream resource
	 */
	public MemoryResource upstreamResource() {
		return this.upstream;
	}

	@Override
	protected MemorySegment doAllocate(long bytes, long alignment) {
		return allocateChunk(bytes, alignment);
	}

	@Override
	MemorySegment allocateChunk(long bytes, long alignment) {
		takeLateReturns();
		this.counters.charge(bytes, this.limit);
		MemorySegment block;
		try {
			block = this.upstream.allocateChunk(bytes, alignment);
		}
		catch (RuntimeException | Error ex) {
			this.counters.uncharge(bytes);
			if (ex instanceof AllocationException) {
				this.counters.refused();
			}
			throw ex;
		}
		this.counters.allocated(bytes, bytes);
		return block;
	}

	@Override
	protected void doDeallocate(MemorySegment block, long bytes, long alignment) {
		deallocateChunk(block, bytes, alignment, bytes);
	}

	@Override
	void deallocateChunk(MemorySegment chunk, long bytes, long alignment, long touched) {
		this.upstream.deallocateChunk(chunk, bytes, alignment, touched);
		this.counters.deallocated(bytes);
	}

	@Override
	@Nullable Lifetimes hostLifetimes() {
		return this.upstream.hostLifetimes();
	}

	@Override
	boolean freesAfterScope() {
		return this.upstream.freesAfterScope();
	}

	@Override
	long fitChunk(long needed, long preferred) {
		return this.upstream.fitChunk(needed, Math.clamp(this.limit - this.counters.charged(), needed, preferred));
	}

	@Override
	public ResourceStatistics statistics() {
		return this.counters.read();
	}

	/** Its own accounts are; the upstream is asked in its turn. */
	@Override
	protected boolean isThreadSafe() {
		return true;
	}

	@Override
	public String toString() {
		return "a limit of " + this.limit + " bytes on " + this.upstream;
	}

}
