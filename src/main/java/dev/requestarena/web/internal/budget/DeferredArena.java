package dev.requestarena.web.internal.budget;

import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;

import dev.requestarena.memory.MemoryResource;
import dev.requestarena.memory.MonotonicBufferResource;
import dev.requestarena.memory.internal.reuse.ArenaInternals;

/**
 * A request's arena, which is made when it is first asked for. Most requests never ask.
 * Thread-safe, once it has been set up on the request's first thread.
 */
public final class DeferredArena implements Supplier<MonotonicBufferResource> {

	private final long initialBytes;

	private final MemoryResource upstream;

	private @Nullable Supplier<String> description;

	private @Nullable Runnable firstAllocationHook;

	private volatile @Nullable MonotonicBufferResource arena;

	private boolean closed;

	DeferredArena(long initialBytes, MemoryResource upstream) {
		this.initialBytes = initialBytes;
		this.upstream = upstream;
	}

	/** Sets up {@link MonotonicBufferResource#describeAs}. */
	public void describeAs(Supplier<String> description) {
		this.description = description;
	}

	/** Sets up {@link MonotonicBufferResource#beforeFirstAllocation}. */
	public void beforeFirstAllocation(Runnable hook) {
		this.firstAllocationHook = hook;
	}

	/** Returns the arena, which is a closed one for whoever asks too late. */
	@Override
	public MonotonicBufferResource get() {
		MonotonicBufferResource made = this.arena;
		return (made != null) ? made : make();
	}

	private synchronized MonotonicBufferResource make() {
		MonotonicBufferResource made = this.arena;
		if (made == null) {
			made = new MonotonicBufferResource(this.initialBytes, this.upstream);
			// The ledger keeps it from its first allocation to its release.
			ArenaInternals.get().leaveUnwatched(made);
			if (this.description != null) {
				made.describeAs(this.description);
			}
			if (this.firstAllocationHook != null) {
				made.beforeFirstAllocation(this.firstAllocationHook);
			}
			if (this.closed) {
				made.close();
			}
			this.arena = made;
		}
		return made;
	}

	long usedBytes() {
		MonotonicBufferResource made = this.arena;
		return (made != null) ? made.statistics().usedBytes() : 0;
	}

	/** Closes the arena, and throws whatever that does. */
	public void close() {
		MonotonicBufferResource made;
		synchronized (this) {
			this.closed = true;
			made = this.arena;
		}
		if (made != null) {
			made.close();
		}
	}

	@Override
	public String toString() {
		return get().toString();
	}

}
