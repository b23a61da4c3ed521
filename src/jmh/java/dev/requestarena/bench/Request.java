package dev.requestarena.bench;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.ChunkPool;
import dev.requestarena.memory.ChunkReservation;
import dev.requestarena.memory.DefaultResourceScope;
import dev.requestarena.memory.LimitedResource;
import dev.requestarena.memory.MemoryResources;
import dev.requestarena.memory.MonotonicBufferResource;
import dev.requestarena.memory.internal.reuse.ArenaInternals;

/**
 * One request's memory, put together as the servlet filter does it with the default
 * settings: an arena under its own limit, over the shared pool, as the thread's default.
 */
final class Request implements AutoCloseable {

	private static final long INITIAL_SIZE = 16 * 1024;

	private static final long LIMIT = 512L << 20;

	private static final ChunkPool POOL = new ChunkPool(2048L << 20);

	private final ChunkReservation reservation = POOL.newReservation();

	private final MonotonicBufferResource arena = new MonotonicBufferResource(INITIAL_SIZE,
			new LimitedResource(LIMIT, this.reservation));

	private final DefaultResourceScope scope = MemoryResources.scopedDefault(this.arena);

	Request() {
		ArenaInternals.get().leaveUnwatched(this.arena);
	}

	/** Gives the request the lifetime of an asynchronous one. */
	Request shared() {
		this.arena.share();
		return this;
	}

	PolymorphicAllocator<Byte> allocator() {
		return PolymorphicAllocator.of(this.arena);
	}

	@Override
	public void close() {
		this.scope.close();
		this.arena.close();
		this.reservation.cancel();
	}

}
