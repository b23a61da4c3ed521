package dev.requestarena.web.internal.admission;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

import dev.requestarena.web.AdmissionStatistics;
import dev.requestarena.web.ArenaSettings;
import dev.requestarena.web.internal.budget.RequestBudget;

/** Grants reservations of native memory, in order of arrival. Thread-safe. */
public final class AdmissionQueue {

	private final ArenaSettings.Admission settings;

	private final WaitingLine line;

	/** The requests that have a reservation, and when each got it. */
	private final Map<RequestBudget, Long> granted = new HashMap<>();

	private long lapsed;

	public AdmissionQueue(ArenaSettings.Admission settings, Semaphore places) {
		this.settings = settings;
		this.line = new WaitingLine(settings.maxWait(), places);
	}

	/** Grants a reservation only if that takes no waiting and jumps no queue. */
	public boolean tryAdmit(RequestBudget budget, long bytes) {
		this.line.lock.lock();
		try {
			return this.line.tryPass(() -> grant(budget, bytes));
		}
		finally {
			this.line.lock.unlock();
		}
	}

	/** Waits for a reservation, and tells whether it was granted. */
	public boolean admit(RequestBudget budget, long bytes) {
		this.line.lock.lock();
		try {
			budget.reservedBytes = bytes;
			boolean admitted = this.line.pass(budget, () -> grant(budget, bytes));
			budget.reservedBytes = admitted ? bytes : 0;
			return admitted;
		}
		finally {
			this.line.lock.unlock();
		}
	}

	private boolean grant(RequestBudget budget, long bytes) {
		if (bytes > this.settings.capacityBytes() - grantedBytes() || !budget.reservation.tryReserve(bytes)) {
			return false;
		}
		budget.reservedBytes = bytes;
		this.granted.put(budget, System.nanoTime());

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

	/** Gives up what a request has not spent of its reservation. */
	public void trim(RequestBudget budget) {
		this.line.lock.lock();
		try {
			if (this.granted.containsKey(budget)) {
				budget.reservation.cancel();
				budget.reservedBytes = Math.max(budget.heldBytes(), 1);
				this.line.wakeFirst();
			}
		}
		finally {
			this.line.lock.unlock();
		}
	}

	/** Called for every request whose memory has gone back, admitted or not. */
	public void leave(RequestBudget budget) {
		if (budget.reservedBytes == 0 && !this.line.hasWaiters()) {
			return;
		}
		this.line.lock.lock();
		try {
			budget.reservation.cancel();
			this.granted.remove(budget);
			this.line.wakeFirst();
		}
		finally {
			this.line.lock.unlock();
		}
	}

	/**
	 * Takes reservations back from slow uploads. It also wakes the first in line, as
	 * memory can come free without any request ending.
	 */
	public void sweep() {
		long timeout = TimeUnit.NANOSECONDS.convert(this.settings.uploadTimeout());
		this.line.lock.lock();
		try {
			long now = System.nanoTime();
			this.granted.entrySet().removeIf((grant) -> now - grant.getValue() > timeout && lapse(grant.getKey()));
			this.line.wakeFirst();
		}
		finally {
			this.line.lock.unlock();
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
		return this.line.hasWaiters();
	}

	public AdmissionStatistics statistics() {
		this.line.lock.lock();
		try {
			return new AdmissionStatistics(this.settings.capacityBytes(), grantedBytes(), this.settings.maxQueued(),
					this.line.waiters().stream().map(RequestBudget::usage).toList(), this.line.admitted,
					this.line.timedOut, this.line.turnedAway, this.lapsed);
		}
		finally {
			this.line.lock.unlock();
		}
	}

}
