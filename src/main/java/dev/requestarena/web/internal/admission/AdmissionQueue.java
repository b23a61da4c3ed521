package dev.requestarena.web.internal.admission;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SequencedMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

import dev.requestarena.web.AdmissionStatistics;
import dev.requestarena.web.ArenaSettings;
import dev.requestarena.web.internal.budget.RequestBudget;

/**
 * Grants reservations in order of arrival. Only the first in line tries the pool, and it
 * is woken whenever memory may have come free. Thread-safe.
 */
public final class AdmissionQueue {

	private final ArenaSettings.Admission settings;

	private final ReentrantLock lock = new ReentrantLock();

	private final SequencedMap<RequestBudget, Condition> waiting = new LinkedHashMap<>();

	/** The requests that have a reservation, and when each got it. */
	private final Map<RequestBudget, Long> granted = new HashMap<>();

	/** Lets a release skip the lock when nobody is there to be woken. */
	private volatile boolean anyWaiting;

	private long admitted;

	private long timedOut;

	private long turnedAway;

	private long lapsed;

	public AdmissionQueue(ArenaSettings.Admission settings) {
		this.settings = settings;
	}

	/** Grants a reservation only if that takes no waiting and jumps no queue. */
	public boolean tryAdmit(RequestBudget budget, long bytes) {
		this.lock.lock();
		try {
			return this.waiting.isEmpty() && grant(budget, bytes);
		}
		finally {
			this.lock.unlock();
		}
	}

	/** Waits for a reservation, and tells whether it was granted. */
	public boolean admit(RequestBudget budget, long bytes) {
		this.lock.lock();
		try {
			if (tryAdmit(budget, bytes)) {
				return true;
			}
			// A waiting request occupies a server thread, and some must stay free.
			if (this.waiting.size() >= this.settings.maxQueued()) {
				this.turnedAway++;
				return false;
			}
			if (awaitTurn(budget, bytes)) {
				return true;
			}
			budget.reservedBytes = 0;
			this.timedOut++;
			return false;
		}
		finally {
			this.lock.unlock();
		}
	}

	private boolean awaitTurn(RequestBudget budget, long bytes) {
		Condition turn = this.lock.newCondition();
		budget.reservedBytes = bytes;
		this.waiting.put(budget, turn);
		this.anyWaiting = true;
		try {
			long nanos = TimeUnit.NANOSECONDS.convert(this.settings.maxWait());
			while (!(this.waiting.firstEntry().getKey().equals(budget) && grant(budget, bytes))) {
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
			this.waiting.remove(budget);
			this.anyWaiting = !this.waiting.isEmpty();
			wakeFirst();
		}
	}

	private boolean grant(RequestBudget budget, long bytes) {
		if (bytes > this.settings.capacityBytes() - grantedBytes() || !budget.reservation.tryReserve(bytes)) {
			return false;
		}
		budget.reservedBytes = bytes;
		this.granted.put(budget, System.nanoTime());
		this.admitted++;
		return true;
	}

	/** A request that has outgrown its reservation counts for what it holds. */
	private long grantedBytes() {
		long bytes = 0;
		for (RequestBudget budget : this.granted.keySet()) {
			bytes += Math.max(budget.reservedBytes, budget.heldBytes());
		}
		return bytes;
	}

	/** Called for every request whose memory has gone back, admitted or not. */
	public void leave(RequestBudget budget) {
		if (budget.reservedBytes == 0 && !this.anyWaiting) {
			return;
		}
		this.lock.lock();
		try {
			budget.reservation.cancel();
			this.granted.remove(budget);
			wakeFirst();
		}
		finally {
			this.lock.unlock();
		}
	}

	/**
	 * Takes reservations back from slow uploads. It also wakes the first in line, as
	 * memory can come free without any request ending.
	 */
	public void sweep() {
		long timeout = TimeUnit.NANOSECONDS.convert(this.settings.uploadTimeout());
		this.lock.lock();
		try {
			long now = System.nanoTime();
			this.granted.entrySet().removeIf((grant) -> now - grant.getValue() > timeout && lapse(grant.getKey()));
			wakeFirst();
		}
		finally {
			this.lock.unlock();
		}
	}

	private boolean lapse(RequestBudget budget) {
		if (budget.bodyRead) {
			return false;
		}
		budget.reservation.cancel();
		budget.reservedBytes = 0;
		this.lapsed++;
		return true;
	}

	public boolean hasWaiters() {
		return this.anyWaiting;
	}

	private void wakeFirst() {
		if (!this.waiting.isEmpty()) {
			this.waiting.firstEntry().getValue().signal();
		}
	}

	public AdmissionStatistics statistics() {
		this.lock.lock();
		try {
			return new AdmissionStatistics(this.settings.capacityBytes(), grantedBytes(), this.settings.maxQueued(),
					this.waiting.keySet().stream().map(RequestBudget::usage).toList(), this.admitted, this.timedOut,
					this.turnedAway, this.lapsed);
		}
		finally {
			this.lock.unlock();
		}
	}

}
