package dev.requestarena.web;

import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.LimitException;
import org.jspecify.annotations.Nullable;

/**
 * The life of one request's arena. It counts holders: the request itself, each dispatch,
 * worker and lease. The last one out releases the arena, and none can join after that.
 * <p>
 * The arena is confined to the thread of the first dispatch until {@link #share()}. No
 * holder exists on another thread before then, and that thread calls
 * {@link #leaveThread()} before it lets go, so the last holder can always release.
 */
final class Binding {

	private static final AtomicIntegerFieldUpdater<Binding> HOLDERS = AtomicIntegerFieldUpdater
		.newUpdater(Binding.class, "holders");

	final Account account;

	final RequestArenas arenas;

	/** What the housekeeper runs now and then while the arena holds memory. */
	volatile @Nullable Runnable watchdog;

	private volatile int holders = 1;

	private volatile boolean shared;

	/** Whether the request is counted. Set under this object's lock. */
	private volatile boolean active;

	private boolean refused;

	private boolean released;

	Binding(Account account, RequestArenas arenas) {
		this.account = account;
		this.arenas = arenas;
	}

	PolymorphicAllocator<Byte> allocator() {
		return PolymorphicAllocator.of(this.account.arena);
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

	void letGo() {
		if (HOLDERS.decrementAndGet(this) == 0 && !tryRelease()) {
			this.arenas.releaseLater(this);
		}
	}

	int holders() {
		return this.holders;
	}

	void share() {
		if (!this.shared) {
			this.account.arena.share();
			this.shared = true;
		}
	}

	boolean isShared() {
		return this.shared;
	}

	/** Ends the blocks that only this thread could end, if another may be last out. */
	void leaveThread() {
		if (this.shared) {
			this.account.arena.endConfinedBlocks();
		}
	}

	/** Starts counting the request. One that never wants memory is spared the cost. */
	void activate() {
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
	void refuse(LimitException refusal) {
		synchronized (this) {
			if (this.refused) {
				return;
			}
			this.refused = true;
		}
		activate();
		this.arenas.ledger.refused(refusal, this.account.usage());
	}

	/**
	 * Gives the memory back, whoever still holds it.
	 * @return false if it must be tried again, as a native call has pinned a block or
	 * blocks are confined to another thread
	 */
	boolean tryRelease() {
		long usedBytes = this.active ? this.account.usedBytes() : 0;
		try {
			this.account.arena.close();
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
			ArenaUsage usage = this.account.usage(usedBytes, this.account.budget.statistics().peakHeldBytes());
			this.arenas.admission.leave(this.account);
			this.arenas.ledger.released(this, usage);
		}
		return true;
	}

	static Binding required(@Nullable Binding binding) {
		if (binding == null) {
			throw new IllegalStateException("This thread has no request arena. Call this while handling a request, "
					+ "or hand the thread an ArenaLease or run it through ArenaTaskDecorator");
		}
		return binding;
	}

}
