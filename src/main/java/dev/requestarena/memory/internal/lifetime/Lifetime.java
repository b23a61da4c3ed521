package dev.requestarena.memory.internal.lifetime;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.ref.Reference;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.locks.LockSupport;

import org.jspecify.annotations.Nullable;

import dev.requestarena.memory.internal.system.NativeMemory;

/**
 * The span in which a resource's blocks may be used: a JDK arena that owns no memory, to
 * which chunks are rebound. Rebinding replaces a chunk's own scope, so a lifetime also
 * becomes a {@linkplain Dependents dependent} of that scope, and ends with it.
 */
public final class Lifetime implements Dependent {

	private static final MemorySegment.Scope GLOBAL = Arena.global().scope();

	/** Never started, so only unconfined memory is accessible by it. */
	private static final Thread STRANGER = Thread.ofVirtual().inheritInheritableThreadLocals(false).unstarted(() -> {
	});

	private static final long PINNED_RETRY_NANOS = 1_000_000;

	private final Arena arena;

	private final @Nullable Thread owner;

	private final BlockOwner blockOwner;

	/** How many bound chunks have each scope that can end. Guarded by this. */
	private @Nullable Map<MemorySegment.Scope, Integer> parents;

	/** The confined lifetimes that use this shared one's memory. Guarded by this. */
	private @Nullable Set<Lifetime> guests;

	/** The shared lifetime of which this is a guest. */
	private @Nullable Lifetime host;

	@SuppressWarnings("ReachabilityFenceUsage")
	private Lifetime(Arena arena, @Nullable Thread owner, BlockOwner blockOwner) {
		this.arena = arena;
		this.owner = owner;
		this.blockOwner = blockOwner;
		if (!blockOwner.isKept()) {
			// A scope refers to nothing but its close actions.
			NativeMemory.onClose(arena.scope(), () -> Reference.reachabilityFence(this));
		}
	}

	@SuppressWarnings("MustBeClosedChecker")
	static Lifetime confined(BlockOwner blockOwner) {
		return new Lifetime(Arena.ofConfined(), Thread.currentThread(), blockOwner);
	}

	/** Starts a lifetime whose blocks any thread may use. */
	@SuppressWarnings("MustBeClosedChecker")
	public static Lifetime shared(BlockOwner blockOwner) {
		return new Lifetime(Arena.ofShared(), null, blockOwner);
	}

	/** Tells whether any thread may use the segment. */
	public static boolean isShared(MemorySegment segment) {
		return segment.isAccessibleBy(STRANGER);
	}

	/** Tells whether nothing but a deallocation can end the segment's memory. */
	@SuppressWarnings("ReferenceEquality")
	public static boolean isEndless(MemorySegment segment) {
		return segment.scope() == GLOBAL;
	}

	/**
	 * Returns the chunk's memory, usable until this lifetime or the chunk's own ends.
	 * @param freedAfterScope whether the chunk is known to be freed only once its scope
	 * has closed, and not by one of the close actions
	 */
	public MemorySegment bind(MemorySegment chunk, boolean freedAfterScope) {
		MemorySegment bound = NativeMemory.rebind(chunk, this.arena);
		if (!isEndless(chunk)) {
			if (!freedAfterScope) {
				Dependents.endBeforeFreeing(chunk);
			}
			dependOn(chunk.scope());
		}
		return bound;
	}

	/**
	 * Returns a chunk of a shared lifetime, bound to this confined one. No other thread
	 * can end this, so the host refuses to end while it lasts. That is a guard only if
	 * nothing can end the host's memory without asking it.
	 * @return nothing if something can
	 */
	@SuppressWarnings("ReferenceEquality")
	@Nullable MemorySegment bindAsGuest(MemorySegment chunk, Lifetime lender) {
		synchronized (lender) {
			if (!lender.canHost(chunk) || (this.host != null && this.host != lender)) {
				return null;
			}
			if (this.host == null) {
				lender.guests = (lender.guests != null) ? lender.guests
						: Collections.newSetFromMap(new WeakHashMap<>());
				lender.guests.add(this);
				this.host = lender;
			}
		}
		return NativeMemory.rebind(chunk, this.arena);
	}

	synchronized boolean canHost(MemorySegment chunk) {
		return isAlive() && chunk.scope().equals(this.arena.scope())
				&& (this.parents == null || this.parents.isEmpty());
	}

	/** Ends all guests or, if one is another live thread's, none. */
	private void endGuests() {
		if (this.guests != null) {
			List<Lifetime> all = List.copyOf(this.guests);
			all.forEach(Lifetime::checkThread);
			all.forEach(Lifetime::end);
		}
	}

	private void checkThread() {
		if (this.owner != null && !this.owner.equals(Thread.currentThread()) && this.owner.isAlive() && isAlive()) {
			throw confinedTo(this.owner);
		}
	}

	private void leaveHost(Lifetime lender) {
		synchronized (lender) {
			Objects.requireNonNull(lender.guests).remove(this);
			this.host = null;
		}
	}

	private synchronized void dependOn(MemorySegment.Scope parent) {
		if (!isAlive()) {
			throw new IllegalStateException("The memory under this block has been released");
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
	public void end() {
		if (this.owner == null) {
			// The owner and a parent may race to end it; the loser waits for the winner.
			synchronized (this) {
				endGuests();
				close(true);
			}
		}
		else {
			checkThread();
			// What is confined to a dead thread cannot be closed, and cannot be reached.
			close(this.owner.equals(Thread.currentThread()));
			Lifetime lender = this.host;
			if (lender != null) {
				leaveHost(lender);
			}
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

	/**
	 * Stops depending on any memory. Alone, that is for blocks which are out of reach.
	 */
	public synchronized void leaveParents() {
		if (this.parents != null) {
			this.parents.keySet().forEach((parent) -> Dependents.remove(parent, this));
			this.parents = null;
		}
	}

	/**
	 * Ends this because a parent has ended. The parent frees the memory next and cannot
	 * be told not to, so this waits out another thread's native call.
	 */
	@Override
	public void endWithParent() {
		if (this.blockOwner.tryRevoke()) {
			leaveParents();
			return;
		}
		while (true) {
			try {
				endAlone();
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

	/** Guests use none of a parent's memory, so they may go on. */
	private void endAlone() {
		if (this.owner != null) {
			end();
			return;
		}
		synchronized (this) {
			close(true);
		}
	}

	public static WrongThreadException confinedTo(Thread owner) {
		return new WrongThreadException("This memory is confined to thread " + owner.threadId()
				+ ". To use it from others, call share() on its MonotonicBufferResource before allocating, "
				+ "or put @RequestArena(shared = true) on the request's handler");
	}

}
