package dev.requestarena.web;

import java.lang.ref.Reference;
import java.util.concurrent.Callable;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.internal.reclaim.Reclaimer;
import dev.requestarena.web.internal.arena.ArenaHold;
import dev.requestarena.web.internal.arena.HeldArena;
import dev.requestarena.web.internal.arena.ThreadBinding;

/**
 * Keeps a request's arena alive for a thread that the application starts, even past the
 * end of the request. Acquire it on a thread that works for the request; after that any
 * thread may use and close it. The arena's memory stays held until every lease is closed,
 * or has been dropped and collected.
 * <p>
 * Acquiring a lease opens the arena to all threads. Blocks allocated earlier stay with
 * the request's thread, unless the handler is asynchronous or declares
 * {@link RequestArena#shared()}.
 */
public final class ArenaLease implements AutoCloseable {

	private final ArenaHold hold;

	private final Reclaimer.Watch watch;

	private ArenaLease(ArenaHold hold) {
		this.hold = hold;
		this.watch = Reclaimer.watch(this, () -> {
			Reclaimer.count(hold.arena.budget.heldBytes());
			hold.close();
		});
	}

	/**
	 * Leases the arena of the request that this thread works for.
	 * @throws IllegalStateException if there is none, or its arena has been released
	 */
	public static ArenaLease acquire() {
		HeldArena arena = ThreadBinding.current();
		if (arena == null) {
			throw new IllegalStateException("This thread has no request arena. Call this while handling a request, "
					+ "or hand the thread an ArenaLease or run it through ArenaTaskDecorator");
		}
		ArenaHold hold = ArenaHold.tryAcquire(arena);
		if (hold == null) {
			throw new IllegalStateException("The request has ended and its arena has been released");
		}
		return new ArenaLease(hold);
	}

	/**
	 * Returns an allocator over the arena.
	 * @throws IllegalStateException if the lease is closed
	 */
	public PolymorphicAllocator<Byte> allocator() {
		return open().allocator();
	}

	/**
	 * Runs a task on this thread with the arena as its default resource.
	 * @throws IllegalStateException if the lease is closed
	 */
	public void run(Runnable task) {
		try (var _ = bind()) {
			task.run();
		}
	}

	/**
	 * Calls a task on this thread with the arena as its default resource.
	 * @throws IllegalStateException if the lease is closed
	 */
	public <T extends @Nullable Object> T call(Callable<T> task) throws Exception {
		try (var _ = bind()) {
			return task.call();
		}
	}

	private ThreadBinding bind() {
		try {
			return new ThreadBinding(open());
		}
		finally {
			Reference.reachabilityFence(this);
		}
	}

	private HeldArena open() {
		if (this.hold.isClosed()) {
			throw new IllegalStateException("The lease is closed");
		}
		return this.hold.arena;
	}

	/** Gives up the lease. Closing again does nothing. */
	@Override
	public void close() {
		this.watch.cancel();
		this.hold.close();
	}

}
