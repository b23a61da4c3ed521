package dev.requestarena.web.internal.admission;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;

/**
 * Requests that wait for memory, in order of arrival. Only the first in line tries for
 * it, and is woken whenever some may have come free. Whoever has a line holds its lock,
 * once, for every call but {@link #hasWaiters()}.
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

	private final SequencedMap<Admission, Condition> waiting = new LinkedHashMap<>();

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

	/**
	 * Waits until a grant succeeds.
	 * @param chore is done in place of waiting, without the lock, for as long as it
	 * returns true
	 * @param lastResort is done without the lock when time is up, before one more try
	 */
	Outcome pass(Admission request, BooleanSupplier grant, BooleanSupplier chore, Runnable lastResort) {
		if (tryPass(grant)) {
			return Outcome.GRANTED;
		}
		if (!this.places.tryAcquire()) {
			this.turnedAway++;
			return Outcome.REFUSED;
		}
		try {
			Outcome outcome = awaitTurn(request, grant, chore, lastResort);
			this.admitted += (outcome == Outcome.GRANTED) ? 1 : 0;
			this.timedOut += (outcome == Outcome.REFUSED) ? 1 : 0;
			return outcome;
		}
		finally {
			remove(request);
		}
	}

	private Outcome awaitTurn(Admission request, BooleanSupplier grant, BooleanSupplier chore, Runnable lastResort) {
		Condition turn = this.lock.newCondition();
		this.waiting.put(request, turn);
		this.anyWaiting = true;
		long start = System.nanoTime();
		for (boolean busy = true; this.waiting.containsKey(request);) {
			long nanos = TimeUnit.NANOSECONDS.convert(this.maxWait) - (System.nanoTime() - start);
			boolean first = this.waiting.firstEntry().getKey().equals(request);
			if (first && grant.getAsBoolean()) {
				return Outcome.GRANTED;
			}
			if (nanos <= 0) {
				return (first && withoutLock(() -> {
					lastResort.run();
					return true;
				}) && grant.getAsBoolean()) ? Outcome.GRANTED : Outcome.REFUSED;
			}
			if (busy) {
				busy = withoutLock(chore);
				continue;
			}
			try {
				var _ = turn.awaitNanos(nanos);
			}
			catch (InterruptedException ex) {
				Thread.currentThread().interrupt();
				return Outcome.REFUSED;
			}
		}
		return Outcome.STALLED;
	}

	private boolean withoutLock(BooleanSupplier work) {
		this.lock.unlock();
		try {
			return work.getAsBoolean();
		}
		finally {
			this.lock.lock();
		}
	}

	/** Takes a request's place from it, if it has one. */
	void remove(Admission request) {
		Condition turn = this.waiting.remove(request);
		if (turn != null) {
			turn.signal();
			this.places.release();
			this.anyWaiting = !this.waiting.isEmpty();
			wakeFirst();
		}
	}

	boolean hasWaiters() {
		return this.anyWaiting;
	}

	List<Admission> waiters() {
		return List.copyOf(this.waiting.keySet());
	}

	void wakeFirst() {
		if (!this.waiting.isEmpty()) {
			this.waiting.firstEntry().getValue().signal();
		}
	}

	enum Outcome {

		GRANTED, REFUSED,

		/** Its place was taken from it during its chore. */
		STALLED

	}

}
