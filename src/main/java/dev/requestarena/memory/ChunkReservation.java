package dev.requestarena.memory;

import java.lang.foreign.MemorySegment;
import java.util.function.LongConsumer;

import org.jspecify.annotations.Nullable;

/**
 * One user's view of a {@link ChunkPool}, with memory set aside that no other can take.
 * Allocations spend the reservation, and then compete for what the pool has free;
 * deallocations do not refill it. Any thread may use it. What is set aside stays so until
 * it is spent or {@linkplain #cancel() cancelled}.
 */
public final class ChunkReservation extends MemoryResource {

	private final ChunkPool pool;

	/** Written under the lock of the pool's store. */
	volatile long remaining;

	/** Is told the bytes that the pool lacks for an allocation, and may wait for them. */
	@Nullable LongConsumer whenShort;

	ChunkReservation(ChunkPool pool) {
		this.pool = pool;
	}

	/**
	 * Sets more memory aside, if the pool has it free now. This never waits.
	 * @param bytes how much, not negative
	 * @return whether all of it was set aside; if not, none was
	 */
	public boolean tryReserve(long bytes) {
		if (bytes < 0) {
			throw new IllegalArgumentException("Size must not be negative, but is " + bytes);
		}
		return this.pool.store.tryReserve(this, bytes);
	}

	/**
	 * Returns what is set aside and not yet spent.
	 * @return a number of bytes
	 */
	public long remainingBytes() {
		return this.remaining;
	}

	/** Gives up what is not yet spent. Chunks already allocated stay valid. */
	public void cancel() {
		if (this.remaining > 0) {
			this.pool.store.cancel(this);
		}
	}

	@Override
	protected MemorySegment doAllocate(long bytes, long alignment) {
		return allocateChunk(bytes, alignment);
	}

	@Override
	MemorySegment allocateChunk(long bytes, long alignment) {
		return this.pool.lend(bytes, alignment, this);
	}

	@Override
	protected void doDeallocate(MemorySegment block, long bytes, long alignment) {
		this.pool.deallocateChunk(block, bytes, alignment, bytes);
	}

	@Override
	void deallocateChunk(MemorySegment chunk, long bytes, long alignment, long touched) {
		this.pool.deallocateChunk(chunk, bytes, alignment, touched);
	}

	@Override
	long fitChunk(long needed, long preferred) {
		long covered = ChunkSizes.largestWithin(this.remaining);
		return (covered >= needed) ? Math.min(covered, preferred) : this.pool.fitChunk(needed, preferred);
	}

	/** Returns the statistics of the whole pool, which owns the chunks. */
	@Override
	public ResourceStatistics statistics() {
		return this.pool.statistics();
	}

	@Override
	protected boolean isThreadSafe() {
		return true;
	}

	@Override
	public String toString() {
		return "a reservation in " + this.pool;
	}

}
