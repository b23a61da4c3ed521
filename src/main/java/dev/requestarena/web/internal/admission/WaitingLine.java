package dev.requestarena.web.internal.admission;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.SequencedMap;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;

import dev.requestarena.web.internal.budget.RequestBudget;

/**
 * Requests that wait for memory, in order of arrival. Only the first in line tries for
 * it, and is woken whenever some may have come free. Whoever has a line holds its lock
 * for every call but {@link #hasWaiters()}.
 */
final class WaitingLine {

	final ReentrantLock lock = new ReentrantLock();

	long admitted;

	long timedOut;

	long turnedAway;

	private final Duration maxWait;

	/**
	 * A waiting request occupies a server thread, and some must stay free. All lines
	 * share these.
	 */
	private final Semaphore places;

	private final SequencedMap<RequestBudget, Condition> waiting = new LinkedHashMap<>();

	/** Lets a release skip the lock when nobody is there to be woken. */
	private volatile boolean anyWaiting;

	WaitingLine(Duration maxWait, Semaphore places) {
		this.maxWait = maxWait;
		this.places = places;
	}

	/** Makes a grant only if that takes no waiting and jumps no queue. */
	boolean tryPass(BooleanSupplier grant) {
		boolean granted = this.waiting.isEmpty() && grant.getAsBoolean();
		this.admitted += granted ? 1 : 0;
		return granted;
	}

	/** Waits until a grant succeeds, and tells whether it did. */
	boolean pass(RequestBudget budget, BooleanSupplier grant) {
		if (tryPass(grant)) {
			return true;
		}
		if (!this.places.tryAcquire()) {
			this.turnedAway++;
			return false;
		}
		boolean granted = awaitTurn(budget, grant);
		this.admitted += granted ? 1 : 0;
		this.timedOut += granted ? 0 : 1;
		return granted;
	}

	private boolean awaitTurn(RequestBudget budget, BooleanSupplier grant) {
		try {
			Condition turn = this.lock.newCondition();
			this.waiting.put(budget, turn);
			this.anyWaiting = true;
			long nanos = TimeUnit.NANOSECONDS.convert(this.maxWait);
			while (!(this.waiting.firstEntry().getKey().equals(budget) && grant.getAsBoolean())) {
				if (nanos <= 0) {
					return false;
				}
				nanos = turn.awaitNanos(nanos);
			}
			return true;
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
			return false;
		}
		finally {
			this.places.release();
			this.waiting.remove(budget);
			this.anyWaiting = !this.waiting.isEmpty();
			wakeFirst();
		}
	}

	boolean hasWaiters() {
		return this.anyWaiting;
	}

	Set<RequestBudget> waiters() {
		return this.waiting.keySet();
	}

	void wakeFirst() {
		if (!this.waiting.isEmpty()) {
			this.waiting.firstEntry().getValue().signal();
		}
	}

}
