package dev.requestarena.web.internal.arena;

import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.LimitException;
import dev.requestarena.web.ArenaUsage;
import dev.requestarena.web.internal.admission.Admission;
import dev.requestarena.web.internal.budget.RequestBudget;

/**
 * The life of one request's arena. It counts holders: the request itself, each dispatch,
 * worker and lease. The last one out releases the arena, and none can join after that.
 * <p>
 * The arena is confined to the thread of the first dispatch until {@link #share()}. No
 * holder exists on another thread before then, and that thread calls
 * {@link #leaveThread()} before it lets go, so the last holder can always release.
 */
public final class HeldArena {

	private static final AtomicIntegerFieldUpdater<HeldArena> HOLDERS = AtomicIntegerFieldUpdater
		.newUpdater(HeldArena.class, "holders");

	public final RequestBudget budget;

	public final Admission admission;

	public final RequestArenas arenas;

	/** Null unless the heap guard is on. */
	public final @Nullable HeapWatch watch;

	/** What the housekeeper runs now and then while the arena holds memory. */
	public volatile @Nullable Runnable watchdog;

	private volatile int holders = 1;

	private volatile boolean shared;

	/** Whether the request is counted. Set under this object's lock. */
	private volatile boolean active;

	private boolean refused;

	private boolean released;

	HeldArena(Admission admission, RequestArenas arenas) {
		this.admission = admission;
		this.budget = admission.budget;
		this.arenas = arenas;
		this.watch = arenas.watch(this.budget);
		this.budget.resource.describeAs(this::describe);
	}

	public PolymorphicAllocator<Byte> allocator() {
		return PolymorphicAllocator.of(this.budget.resource.get());
	}

	/** Adds a holder, unless the last has already left. */
	boolean tryHold() {
		int count;
		do {
			count = this.holders;
			if (count == 0) {
				return false;
			}
		}
		while (!HOLDERS.compareAndSet(this, count, count + 1));
		return true;
	}

	public void letGo() {
		if (HOLDERS.decrementAndGet(this) != 0) {
			return;
		}
		if (this.watch != null) {
			this.watch.end();
		}
		if (!tryRelease()) {
			this.arenas.releaseLater(this);
		}
	}

	/**
	 * Returns the heap guard's refusal, if it has thrown one that is not yet answered.
	 */
	public @Nullable LimitException stop() {
		return (this.watch != null) ? this.watch.stop() : null;
	}

	public int holders() {
		return this.holders;
	}

	public void share() {
		if (!this.shared) {
			this.budget.resource.get().share();
			this.shared = true;
		}
	}

	public boolean isShared() {
		return this.shared;
	}

	/** Ends the blocks that only this thread could end, if another may be last out. */
	public void leaveThread() {
		if (this.shared) {
			this.budget.resource.get().endConfinedBlocks();
		}
	}

	/** Starts counting the request. One that never wants memory is spared the cost. */
	public void activate() {
		if (!this.active) {
			synchronized (this) {
				if (!this.active && !this.released) {
					this.active = true;
					this.arenas.ledger.opened(this);
				}
			}
		}
	}

	/** Records the refusal that ends the request, however many layers come across it. */
	public void refuse(LimitException refusal) {
		synchronized (this) {
			if (this.refused) {
				return;
			}
			this.refused = true;
		}
		activate();
		// A body that ran out of memory shows its need by the part that was bound.
		this.admission.bound();
		this.arenas.ledger.refused(refusal, this.admission.usage());
	}

	/**
	 * Gives the memory back, whoever still holds it.
	 * @return false if it must be tried again, as a native call has pinned a block or
	 * blocks are confined to another thread
	 */
	boolean tryRelease() {
		long usedBytes = this.active ? this.budget.usedBytes() : 0;
		try {
			this.budget.resource.close();
		}
		catch (IllegalStateException | WrongThreadException ex) {
			return false;
		}
		synchronized (this) {
			if (this.released) {
				return true;
			}
			this.released = true;
		}
		if (this.active) {
			ArenaUsage usage = this.budget.usage(usedBytes, this.budget.limit.statistics().peakHeldBytes(),
					this.admission.reservedBytes());
			this.admission.end();
			this.arenas.ledger.released(this, usage);
		}
		return true;
	}

	/** Returns what a container says of its memory when it is used too late. */
	private String describe() {
		String arena = "the arena of a request to " + this.budget.method() + " " + this.budget.route();
		return (this.holders > 0) ? arena : arena
				+ ", which was released when that request ended. Give whatever outlives a request, such as a "
				+ "static field or a cache, PolymorphicAllocator.of(MemoryResources.getGlobalDefaultResource()), "
				+ "or hold the arena with an ArenaLease";
	}

}
