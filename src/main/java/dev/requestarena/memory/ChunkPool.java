package dev.requestarena.memory;

import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;

import org.jspecify.annotations.Nullable;

import dev.requestarena.memory.internal.lifetime.Lifetime;
import dev.requestarena.memory.internal.system.NativeMemory;

/**
 * The upstream that many arenas share. It hands out zeroed chunks, keeps returned ones
 * for reuse, and holds all of its native memory, idle chunks included, to a total limit.
 * Beyond that it throws {@link PoolFullException}; it never waits.
 * <p>
 * Any thread may use it. A chunk lives until it is deallocated, and takes whole pages, so
 * put a {@link MonotonicBufferResource} or a {@link PoolResource} in front.
 */
public final class ChunkPool extends MemoryResource implements AutoCloseable {

	private final ChunkCache cache = new ChunkCache();

	private final MemoryResource pages;

	final ChunkStore store;

	/**
	 * Creates a pool that takes memory from the operating system as it is needed.
	 * @param limitBytes the total limit, not negative
	 */
	public ChunkPool(long limitBytes) {
		this(limitBytes, PageResource.create());
	}

	/**
	 * The upstream must be thread-safe, hand out zeros and know a block by its address.
	 */
	ChunkPool(long limitBytes, MemoryResource pages) {
		if (limitBytes < 0) {
			throw new IllegalArgumentException("Limit must not be negative, but is " + limitBytes);
		}
		this.pages = pages;
		this.store = new ChunkStore(limitBytes, pages, this.cache);
	}

	/**
	 * Returns the total limit.
	 * @return a number of bytes
	 */
	public long limitBytes() {
		return this.store.limit;
	}

	/**
	 * Returns a view of this pool through which memory can be set aside.
	 * @return a reservation of nothing, so far
	 */
	public ChunkReservation newReservation() {
		return new ChunkReservation(this);
	}

	/**
	 * Returns a general-purpose resource whose blocks count against the total limit.
	 * Unlike a {@link PoolResource} it keeps nothing that is deallocated, so it suits
	 * memory of any size and age. Any thread may use it, even after this pool is closed.
	 * Its blocks read as zeros, and live until they are deallocated.
	 * @return a resource with statistics of its own
	 */
	public MemoryResource newBlockResource() {
		return new BlockResource(this);
	}

	@Override
	protected MemorySegment doAllocate(long bytes, long alignment) {
		return lend(bytes, alignment, null);
	}

	MemorySegment lend(long bytes, long alignment, @Nullable ChunkReservation reservation) {
		int sizeClass = ChunkSizes.classOf(bytes, alignment);
		long address = (reservation == null || reservation.remaining == 0) ? this.cache.take(sizeClass) : 0;
		if (address == 0) {
			this.store.checkOpen();
			LongConsumer wait = (reservation != null) ? reservation.whenShort : null;
			address = this.store.lend(sizeClass, bytes, alignment, reservation, wait != null);
			if (address == 0 && reservation != null && wait != null) {
				wait.accept(Math.max(ChunkSizes.footprint(sizeClass, bytes) - reservation.remaining, 0));
				address = this.store.lend(sizeClass, bytes, alignment, reservation, false);
			}
		}
		return NativeMemory.at(address, bytes);
	}

	@Override
	protected void doDeallocate(MemorySegment block, long bytes, long alignment) {
		deallocateChunk(block, bytes, alignment, bytes);
	}

	@Override
	void deallocateChunk(MemorySegment chunk, long bytes, long alignment, long touched) {
		if (!Lifetime.isEndless(chunk) || chunk.byteSize() != bytes) {
			throw new IllegalArgumentException(chunk + " is not a chunk of " + bytes + " bytes from this pool");
		}
		int sizeClass = ChunkSizes.classOf(bytes, alignment);
		if (sizeClass == ChunkSizes.UNPOOLED) {
			this.store.free(chunk.address(), ChunkSizes.footprint(sizeClass, bytes),
					Math.max(alignment, PageResource.PAGE));
			return;
		}
		NativeMemory.wipe(chunk.address(), touched);
		if (!this.cache.offer(sizeClass, chunk.address())) {
			this.store.shelve(sizeClass, chunk.address());
		}
	}

	@Override
	long fitChunk(long needed, long preferred) {
		long room = this.store.roomHint();
		// No chunk is rounded up to twice its size, or by two pages.
		if (preferred <= room / 2 - PageResource.PAGE) {
			return preferred;
		}
		return Math.clamp(ChunkSizes.largestWithin(this.store.exactRoom()), needed, preferred);
	}

	/**
	 * Gives every idle chunk back to the operating system.
	 * @return the bytes given back
	 */
	public long trim() {
		return this.store.trim(0);
	}

	/**
	 * Gives back the chunks that have been idle for a time. That time counts from the
	 * first of these calls that found the chunk idle, so call it periodically.
	 * @param timeout how long a chunk may stay idle
	 * @return the bytes given back
	 */
	public long trimIdleFor(Duration timeout) {
		if (timeout.isNegative()) {
			throw new IllegalArgumentException("Timeout must not be negative, but is " + timeout);
		}
		return this.store.trim(TimeUnit.NANOSECONDS.convert(timeout));
	}

	/**
	 * Frees the idle chunks and refuses later allocations. A chunk still in use stays
	 * valid, and is freed when it comes back.
	 */
	@Override
	public void close() {
		this.store.close();
	}

	/** {@inheritDoc} Here sizes are those of whole chunks. */
	@Override
	public ResourceStatistics statistics() {
		return this.store.statistics();
	}

	/**
	 * Reads what is in use, idle and reserved.
	 * @return the totals, and each size class
	 */
	public ChunkPoolStatistics poolStatistics() {
		return this.store.poolStatistics();
	}

	/**
	 * Reads what the pool has taken from the operating system.
	 * @return the counters of native memory
	 */
	public ResourceStatistics upstreamStatistics() {
		return this.pages.statistics();
	}

	@Override
	protected boolean isThreadSafe() {
		return true;
	}

	@Override
	public String toString() {
		return "ChunkPool" + (this.store.isClosed() ? " (closed)" : "") + " of " + limitBytes() + " bytes";
	}

}
