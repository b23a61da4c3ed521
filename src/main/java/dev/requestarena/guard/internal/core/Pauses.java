package dev.requestarena.guard.internal.core;

import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.function.LongSupplier;

import org.jspecify.annotations.Nullable;

/**
 * What large requests wait for, and for how long. It uses the judge's lock, which callers
 * hold except where a method says otherwise.
 */
final class Pauses {

	/** How long others wait for a stopped request, which may never reach a checkpoint. */
	private static final long HOLD_NANOS = TimeUnit.SECONDS.toNanos(5);

	/** The server refers to a request, and so to its data, for a moment after its end. */
	private static final long LINGER_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

	/** A turn lapses, as its holder may never come back. */
	private static final long TURN_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

	private final Lock lock;

	private final Condition changed;

	private final Set<Suspect> leaving = new HashSet<>();

	private long holdUntil = System.nanoTime();

	private long lingersUntil = this.holdUntil;

	private @Nullable Suspect turn;

	private long turnUntil = this.holdUntil;

	Pauses(Lock lock) {
		this.lock = lock;
		this.changed = lock.newCondition();
	}

	/** Holds others until a stopped request has left. */
	void stopped(Suspect request) {
		this.leaving.add(request);
		this.holdUntil = System.nanoTime() + HOLD_NANOS;
		this.changed.signalAll();
	}

	/** Tells whether a request that has ended was one that had been stopped. */
	boolean left(Suspect request) {
		if (!this.leaving.remove(request)) {
			return false;
		}
		this.holdUntil = System.nanoTime();
		this.lingersUntil = this.holdUntil + LINGER_NANOS;
		this.changed.signalAll();
		return true;
	}

	/** Tells whether the data of one that has left may still be alive. */
	boolean lingers() {
		return this.lingersUntil - System.nanoTime() > 0;
	}

	/** Holds everyone from now, since no thread could let go during a collection. */
	void holdForLingering() {
		this.holdUntil = System.nanoTime() + LINGER_NANOS;
	}

	boolean isHolding() {
		return this.holdUntil - System.nanoTime() > 0;
	}

	/** Tells whether all that were stopped are gone, with their data. */
	boolean allHaveLeft() {
		return this.leaving.isEmpty() && !lingers();
	}

	/** Waits out the hold, unless the request is stopped itself. */
	void hold(Suspect request) {
		await(() -> (request.verdict == null) ? this.holdUntil - System.nanoTime() : 0);
	}

	/**
	 * Waits until those that were stopped have let go, and nobody else is making a large
	 * allocation unseen. It takes the lock.
	 */
	void takeTurn(Suspect request) {
		long giveUp = System.nanoTime() + HOLD_NANOS;
		this.lock.lock();
		try {
			await(() -> {
				long now = System.nanoTime();
				long held = Math.max(this.holdUntil - now, this.lingersUntil - now);
				return Math.min(giveUp - now, Math.max(held, this.turnUntil - now));
			});
			this.turn = request;
			this.turnUntil = System.nanoTime() + TURN_NANOS;
		}
		finally {
			this.lock.unlock();
		}
	}

	/** It takes the lock. */
	void endTurn(Suspect request) {
		this.lock.lock();
		try {
			if (request.equals(this.turn)) {
				this.turn = null;
				this.turnUntil = System.nanoTime();
				this.changed.signalAll();
			}
		}
		finally {
			this.lock.unlock();
		}
	}

	private void await(LongSupplier nanosLeft) {
		try {
			for (long left = nanosLeft.getAsLong(); left > 0; left = nanosLeft.getAsLong()) {
				this.changed.awaitNanos(left);
			}
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
		}
	}

}
