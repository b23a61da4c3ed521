package dev.requestarena.memory;

import java.util.Arrays;
import java.util.List;

import org.jspecify.annotations.Nullable;

import dev.requestarena.memory.internal.system.NativeMemory;

/**
 * A {@link ChunkPool}'s idle chunks and its accounts, under one lock. Two sums never pass
 * the limit: lent plus reserved, and lent plus idle. So a reservation can always be met,
 * by reusing or freeing idle chunks, without freeing any in advance.
 */
final class ChunkStore {

	final long limit;

	private final MemoryResource pages;

	private final ChunkCache cache;

	private final ChunkShelf[] shelves = new ChunkShelf[ChunkSizes.COUNT];

	/** Chunks in use, and those in the cache. */
	private long lent;

	private long idle;

	private long reserved;

	private long unpooledAllocations;

	private long unpooledDeallocations;

	private long refusals;

	private volatile boolean closed;

	ChunkStore(long limit, MemoryResource pages, ChunkCache cache) {
		this.limit = limit;
		this.pages = pages;
		this.cache = cache;
		Arrays.setAll(this.shelves, (sizeClass) -> new ChunkShelf(ChunkSizes.bytesOf(sizeClass)));
	}

	boolean isClosed() {
		return this.closed;
	}

	void checkOpen() {
		if (this.closed) {
			throw new IllegalStateException("The chunk pool is closed");
		}
	}

	/**
	 * Returns the address of a zeroed chunk, paid for first from the reservation.
	 * @param trying whether to return 0 where there is no room, and not refuse
	 */
	synchronized long lend(int sizeClass, long bytes, long alignment, @Nullable ChunkReservation reservation,
			boolean trying) {
		long size = ChunkSizes.footprint(sizeClass, bytes);
		long prepaid = (reservation != null) ? Math.min(size, reservation.remaining) : 0;
		ChunkShelf shelf = (sizeClass != ChunkSizes.UNPOOLED) ? this.shelves[sizeClass] : null;
		if (shelf == null || shelf.isEmpty() || size - prepaid > room()) {
			drainCache();
		}
		if (trying && size - prepaid > room()) {
			return 0;
		}
		checkRoom(size, prepaid);
		long address;
		if (shelf != null && !shelf.isEmpty()) {
			address = shelf.lendNewest();
			this.idle -= size;
		}
		else {
			address = map(shelf, size, Math.max(alignment, PageResource.PAGE));
		}
		this.lent += size;
		if (reservation != null) {
			adjust(reservation, -prepaid);
		}
		return address;
	}

	/** Lends a block of the C heap, which unlike a chunk need not be whole pages. */
	synchronized long lendSmall(long size) {
		if (size > room()) {
			drainCache();
		}
		checkRoom(size, 0);
		long address = map(null, size, MemoryResource.MAX_ALIGN);
		this.lent += size;
		return address;
	}

	private void checkRoom(long size, long prepaid) {
		if (size - prepaid > room()) {
			this.refusals++;
			throw new PoolFullException(size, this.lent + this.reserved, this.limit);
		}
	}

	/** Reads the room with no lock, and with cached chunks counted as taken. */
	long roomHint() {
		return room();
	}

	synchronized long exactRoom() {
		drainCache();
		return room();
	}

	private long room() {
		return this.limit - this.lent - this.reserved;
	}

	private long map(@Nullable ChunkShelf shelf, long size, long alignment) {
		// Large chunks go first: the fewest calls, and the small ones are in steady
		// demand.
		for (int i = this.shelves.length - 1; i >= 0; i--) {
			while (size > this.limit - this.lent - this.idle && !this.shelves[i].isEmpty()) {
				freeOldest(this.shelves[i]);
			}
		}
		long address;
		try {
			address = this.pages.allocate(size, alignment).address();
		}
		catch (AllocationException ex) {
			this.refusals++;
			throw ex;
		}
		if (shelf != null) {
			shelf.countMiss();
		}
		else {
			this.unpooledAllocations++;
		}
		return address;
	}

	/** Takes back a pooled chunk that has been wiped. */
	synchronized void shelve(int sizeClass, long address) {
		ChunkShelf shelf = this.shelves[sizeClass];
		shelf.put(address);
		this.lent -= shelf.chunkBytes;
		this.idle += shelf.chunkBytes;
		if (this.closed) {
			freeOldest(shelf);
		}
	}

	/**
	 * Takes back a block that is not kept. Unmapping is slow, so it precedes the lock.
	 */
	void free(long address, long size, long alignment) {
		this.pages.deallocate(NativeMemory.at(address, size), size, alignment);
		synchronized (this) {
			this.lent -= size;
			this.unpooledDeallocations++;
		}
	}

	synchronized boolean tryReserve(ChunkReservation reservation, long bytes) {
		if (bytes > room()) {
			drainCache();
		}
		if (this.closed || bytes > room()) {
			return false;
		}
		adjust(reservation, bytes);
		return true;
	}

	synchronized void cancel(ChunkReservation reservation) {
		adjust(reservation, -reservation.remaining);
	}

	private void adjust(ChunkReservation reservation, long bytes) {
		this.reserved += bytes;
		long remaining = reservation.remaining;
		reservation.remaining = remaining + bytes;
	}

	/** Frees chunks idle for this long. The lock is let go between them. */
	long trim(long idleNanos) {
		long now;
		synchronized (this) {
			now = System.nanoTime();
			drainCache();
			for (ChunkShelf shelf : this.shelves) {
				shelf.markSeen(now);
			}
		}
		long freed = 0;
		for (ChunkShelf shelf : this.shelves) {
			while (freeIfIdleFor(shelf, idleNanos, now)) {
				freed += shelf.chunkBytes;
			}
		}
		return freed;
	}

	private synchronized boolean freeIfIdleFor(ChunkShelf shelf, long idleNanos, long now) {
		if (!shelf.hasChunkIdleFor(idleNanos, now)) {
			return false;
		}
		freeOldest(shelf);
		return true;
	}

	private void freeOldest(ChunkShelf shelf) {
		long size = shelf.chunkBytes;
		this.pages.deallocate(NativeMemory.at(shelf.removeOldest(), size), size, PageResource.PAGE);
		this.idle -= size;
	}

	private void drainCache() {
		long moved = this.cache.drainTo(this.shelves, this.closed);
		this.lent -= moved;
		this.idle += moved;
	}

	synchronized void close() {
		this.closed = true;
		trim(0);
	}

	synchronized ChunkPoolStatistics poolStatistics() {
		drainCache();
		List<ChunkPoolStatistics.SizeClass> used = Arrays.stream(this.shelves)
			.map(ChunkShelf::statistics)
			.filter((sizeClass) -> sizeClass.misses() > 0)
			.toList();
		return new ChunkPoolStatistics(this.lent, this.idle, this.reserved, used);
	}

	synchronized ResourceStatistics statistics() {
		long allocations = this.unpooledAllocations;
		long deallocations = this.unpooledDeallocations;
		for (ChunkPoolStatistics.SizeClass sizeClass : poolStatistics().sizeClasses()) {
			allocations += sizeClass.hits() + sizeClass.misses();
			deallocations += sizeClass.hits() + sizeClass.misses() - sizeClass.inUse();
		}
		return new ResourceStatistics(allocations, deallocations, this.refusals, this.lent, this.lent + this.idle,
				this.pages.statistics().peakHeldBytes());
	}

}
