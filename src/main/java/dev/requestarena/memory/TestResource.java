package dev.requestarena.memory;

import java.lang.foreign.MemorySegment;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

import dev.requestarena.memory.internal.lifetime.BlockOwner;
import dev.requestarena.memory.internal.lifetime.Lifetimes;
import dev.requestarena.memory.internal.reclaim.Loans;
import dev.requestarena.memory.internal.reclaim.Reclaimer;

/**
 * A resource for tests. It reports leaks with the place of their allocation, refuses a
 * double or mismatched deallocation, ends each block as it is deallocated, and can fail a
 * chosen allocation. Any thread may use it. It is slow, and lives until it is closed. The
 * blocks of what was dropped unclosed stay outstanding, so no collection hides a leak.
 */
public final class TestResource extends MemoryResource implements AutoCloseable {

	private static final byte SCRIBBLE = (byte) 0xA5;

	private static final int LEAKS_REPORTED = 10;

	private final MemoryResource upstream;

	private final Counters counters = new Counters();

	/** Each block has a scope of its own, which unlike an address is never reused. */
	private final Map<MemorySegment.Scope, Allocation> outstanding = new LinkedHashMap<>();

	private final Loans loans = new Loans();

	private long callsUntilFailure;

	private boolean scribble;

	private boolean closed;

	/** Creates the resource over the new-delete resource, whatever the default is. */
	public TestResource() {
		this(MemoryResources.newDeleteResource());
	}

	/**
	 * Creates the resource.
	 * @param upstream where blocks come from; the resource does not own it
	 */
	public TestResource(MemoryResource upstream) {
		this.upstream = Objects.requireNonNull(upstream, "upstream");
	}

	/**
	 * Makes one coming allocation throw {@link AllocationException}.
	 * @param nth 1 for the next, 2 for the one after it and so on, or 0 for none
	 */
	public synchronized void failAllocation(long nth) {
		if (nth < 0) {
			throw new IllegalArgumentException("The allocation to fail must not be negative, but is " + nth);
		}
		this.callsUntilFailure = nth;
	}

	/**
	 * Fills new blocks with a pattern, to catch code that counts on zeros.
	 * @param scribble whether to do so from now on
	 */
	public synchronized void scribble(boolean scribble) {
		this.scribble = scribble;
	}

	/**
	 * Counts the blocks that have not been deallocated.
	 * @return their number
	 */
	public synchronized long outstandingBlocks() {
		return this.outstanding.size();
	}

	/**
	 * Lists the blocks that have not been deallocated.
	 * @return the blocks, oldest first
	 */
	public synchronized List<Leak> leaks() {
		return this.outstanding.values()
			.stream()
			.map((block) -> new Leak(block.bytes(), block.alignment(), List.of(block.site().getStackTrace())))
			.toList();
	}

	@Override
	protected synchronized MemorySegment doAllocate(long bytes, long alignment) {
		if (this.closed) {
			throw new IllegalStateException("This memory resource is closed");
		}
		Chunk chunk = new Chunk(this.upstream, allocateUpstream(bytes, alignment), bytes, alignment);
		Lifetimes lifetimes = new Lifetimes(new Reachable(this));
		MemorySegment block;
		try {
			block = lifetimes.bind(chunk.source, this.upstream.freesAfterScope(), true).asSlice(0, bytes);
		}
		catch (RuntimeException ex) {
			chunk.repay();
			throw ex;
		}
		this.loans.add(chunk);
		this.loans.watch(this);
		Throwable site = new Throwable(
				"A block of " + bytes + " bytes aligned to " + alignment + " was allocated here");
		this.outstanding.put(block.scope(), new Allocation(chunk, alignment, lifetimes, site));
		this.counters.allocated(bytes);
		return this.scribble ? block.fill(SCRIBBLE) : block;
	}

	private MemorySegment allocateUpstream(long bytes, long alignment) {
		try {
			if (this.callsUntilFailure > 0 && --this.callsUntilFailure == 0) {
				throw new AllocationException(
						"The test resource was told to fail this allocation of " + bytes + " bytes");
			}
			return this.upstream.allocate(bytes, alignment);
		}
		catch (AllocationException ex) {
			this.counters.refused();
			throw ex;
		}
	}

	@Override
	protected synchronized void doDeallocate(MemorySegment block, long bytes, long alignment) {
		if (Reclaimer.isCurrentThread()) {
			return;
		}
		Allocation allocation = this.outstanding.get(block.scope());
		if (allocation == null) {
			if (block.scope().isAlive()) {
				throw new IllegalArgumentException(block + " is not a block of this test resource");
			}
			if (this.closed) {
				return;
			}
			throw new IllegalStateException(block + " has already been deallocated");
		}
		if (block.address() != allocation.chunk().source.address() || bytes != allocation.bytes()
				|| alignment != allocation.alignment()) {
			throw new IllegalArgumentException("A block of " + allocation.bytes() + " bytes aligned to "
					+ allocation.alignment() + " was deallocated as " + bytes + " bytes aligned to " + alignment
					+ " at offset " + (block.address() - allocation.chunk().source.address()), allocation.site());
		}
		free(block.scope(), allocation);
	}

	private void free(MemorySegment.Scope scope, Allocation allocation) {
		allocation.lifetimes().end();
		this.outstanding.remove(scope);
		this.counters.deallocated(allocation.bytes());
		this.loans.repay(allocation.chunk());
	}

	/**
	 * Frees whatever is outstanding, and refuses later allocations.
	 * @throws IllegalStateException if anything was, with the allocation sites as
	 * suppressed exceptions
	 */
	@Override
	public synchronized void close() {
		this.closed = true;
		if (this.outstanding.isEmpty()) {
			return;
		}
		IllegalStateException leak = new IllegalStateException(
				"Leaked " + statistics().usedBytes() + " bytes in " + this.outstanding.size() + " block(s)");
		this.outstanding.values().stream().limit(LEAKS_REPORTED).map(Allocation::site).forEach(leak::addSuppressed);
		new LinkedHashMap<>(this.outstanding).forEach(this::free);
		throw leak;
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
	public synchronized String toString() {
		return "TestResource" + (this.closed ? " (closed)" : "") + " over " + this.upstream;
	}

	/**
	 * An immutable description of a block that has not been deallocated.
	 *
	 * @param bytes its size
	 * @param alignment its alignment
	 * @param allocationSite the stack that allocated it, innermost call first
	 */
	public record Leak(long bytes, long alignment, List<StackTraceElement> allocationSite) {

	}

	private record Allocation(Chunk chunk, long alignment, Lifetimes lifetimes, Throwable site) {

		long bytes() {
			return this.chunk.bytes;
		}

	}

	private record Reachable(TestResource resource) implements BlockOwner {
	}

}
