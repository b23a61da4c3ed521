package dev.requestarena.memory;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;

import org.jspecify.annotations.Nullable;

/**
 * The span in which a resource's blocks may be used: a JDK arena that owns no memory, to
 * which chunks are rebound. Rebinding replaces a chunk's own scope, so a lifetime also
 * becomes a {@linkplain Dependents dependent} of that scope, and ends with it.
 */
final class Lifetime {

	private static final MemorySegment.Scope GLOBAL = Arena.global().scope();

	private static final long PINNED_RETRY_NANOS = 1_000_000;

	private final Arena arena;

	private final @Nullable Thread owner;

	/** How many bound chunks have each scope that can end. Guarded by this. */
	private @Nullable Map<MemorySegment.Scope, Integer> parents;

	private Lifetime(Arena arena, @Nullable Thread owner) {
		this.arena = arena;
		this.owner = owner;
	}

	@SuppressWarnings("MustBeClosedChecker")
	static Lifetime confined() {
		return new Lifetime(Arena.ofConfined(), Thread.currentThread());
	}

	@SuppressWarnings("MustBeClosedChecker")
	static Lifetime shared() {
		return new Lifetime(Arena.ofShared(), null);
	}

	/** Tells whether nothing but a deallocation can end the segment's memory. */
	@SuppressWarnings("ReferenceEquality")
	static boolean isEndless(MemorySegment segment) {
		return segment.scope() == GLOBAL;
	}

	/** Returns the chunk's memory, usable until this lifetime or the chunk's own ends. */
	MemorySegment bind(MemorySegment chunk) {
		MemorySegment bound = NativeMemory.rebind(chunk, this.arena);
		if (!isEndless(chunk)) {
			dependOn(chunk.scope());
		}
		return bound;
	}

	private synchronized void dependOn(MemorySegment.Scope parent) {
		if (!isAlive()) {
			throw Dependents.parentEnded();
		}
		if (this.parents == null) {
			this.parents = new HashMap<>();
		}
		Dependents.add(parent, this);
		this.parents.merge(parent, 1, Integer::sum);
	}

	/** Stops depending on a chunk that is about to go back upstream by itself. */
	synchronized void unbind(MemorySegment chunk) {
		MemorySegment.Scope parent = chunk.scope();
		if (this.parents != null
				&& this.parents.computeIfPresent(parent, (scope, count) -> (count > 1) ? count - 1 : null) == null) {
			Dependents.remove(parent, this);
		}
	}

	boolean isAlive() {
		return this.arena.scope().isAlive();
	}

	/**
	 * Ends every block, and those of every dependent. Once this returns, no thread can
	 * touch the memory.
	 * @throws IllegalStateException if a block is pinned by a native call
	 * @throws WrongThreadException if the blocks are confined to another live thread
	 */
	void end() {
		if (this.owner == null) {
			// The owner and a parent may race to end it; the loser waits for the winner.
			synchronized (this) {
				close(true);
			}
		}
		else {
			boolean mine = this.owner.equals(Thread.currentThread());
			if (!mine && this.owner.isAlive() && isAlive()) {
				throw confinedTo(this.owner);
			}
			// What is confined to a dead thread cannot be closed, and cannot be reached.
			close(mine);
		}
	}

	private void close(boolean closeable) {
		if (closeable && isAlive()) {
			try {
				this.arena.close();
			}
			catch (IllegalStateException ex) {
				throw new IllegalStateException("Cannot release memory while a native call or channel operation "
						+ "is using one of its blocks; release it again when that is over", ex);
			}
		}
		else {
			Dependents.endAll(this.arena.scope());
		}
		if (this.parents != null) {
			leaveParents();
		}
	}

	private synchronized void leaveParents() {
		if (this.parents != null) {
			this.parents.keySet().forEach((parent) -> Dependents.remove(parent, this));
			this.parents = null;
		}
	}

	/**
	 * Ends this because a parent has ended. The parent frees the memory next and cannot
	 * be told not to, so this waits out another thread's native call.
	 */
	void endWithParent() {
		while (true) {
			try {
				end();
				return;
			}
			catch (IllegalStateException ex) {
				if (this.owner != null) {
					throw ex;
				}
				LockSupport.parkNanos(PINNED_RETRY_NANOS);
			}
		}
	}

	static WrongThreadException confinedTo(Thread owner) {
		return new WrongThreadException("This memory is confined to thread " + owner.threadId()
				+ ". To use it from others, call share() on its MonotonicBufferResource before allocating, "
				+ "or put @RequestArena(shared = true) on the request's handler");
	}

}
