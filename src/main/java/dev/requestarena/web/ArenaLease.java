package dev.requestarena.web;

import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;

import dev.requestarena.allocator.PolymorphicAllocator;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a request's arena alive for a thread that the application starts, even past the
 * end of the request. Acquire it on a thread that works for the request; after that any
 * thread may use and close it. The arena's memory stays held until every lease is closed.
 * <p>
 * Acquiring a lease opens the arena to all threads. Blocks allocated earlier stay with
 * the request's thread, unless the handler is asynchronous or declares
 * {@link RequestArena#shared()}.
 */
public final class ArenaLease implements AutoCloseable {

	private final Binding binding;

	private final AtomicBoolean closed = new AtomicBoolean();

	private ArenaLease(Binding binding) {
		this.binding = binding;
	}

	/**
	 * Leases the arena of the request that this thread works for.
	 * @throws IllegalStateException if there is none, or its arena has been released
	 */
	public static ArenaLease acquire() {
		ArenaLease lease = tryAcquire(Binding.required(ThreadBinding.current()));
		if (lease == null) {
			throw new IllegalStateException("The request has ended and its arena has been released");
		}
		return lease;
	}

	static @Nullable ArenaLease tryAcquire(Binding binding) {
		binding.share();
		return binding.tryHold() ? new ArenaLease(binding) : null;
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
		try (var _ = new ThreadBinding(open())) {
			task.run();
		}
	}

	/**
	 * Calls a task on this thread with the arena as its default resource.
	 * @throws IllegalStateException if the lease is closed
	 */
	public <T extends @Nullable Object> T call(Callable<T> task) throws Exception {
		try (var _ = new ThreadBinding(open())) {
			return task.call();
		}
	}

	private Binding open() {
		if (this.closed.get()) {
			throw new IllegalStateException("The lease is closed");
		}
		return this.binding;
	}

	/** Gives up the lease. Closing again does nothing. */
	@Override
	public void close() {
		if (this.closed.compareAndSet(false, true)) {
			this.binding.letGo();
		}
	}

}
