package dev.requestarena.web;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SequencedMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Grants reservations in order of arrival. Only the first in line tries the pool, and it
 * is woken whenever memory may have come free. Thread-safe.
 */
final class AdmissionQueue {

	private final ArenaSettings.Admission settings;

	private final ReentrantLock lock = new ReentrantLock();

	private final SequencedMap<Account, Condition> waiting = new LinkedHashMap<>();

	/** The requests that have a reservation, and when each got it. */
	private final Map<Account, Long> granted = new HashMap<>();

	/** Lets a release skip the lock when nobody is there to be woken. */
	private volatile boolean anyWaiting;

	private long admitted;

	private long timedOut;

	private long turnedAway;

	private long lapsed;

	AdmissionQueue(ArenaSettings.Admission settings) {
		this.settings = settings;
	}

	/** Grants a reservation only if that takes no waiting and jumps no queue. */
	boolean tryAdmit(Account account, long bytes) {
		this.lock.lock();
		try {
			return this.waiting.isEmpty() && grant(account, bytes);
		}
		finally {
			this.lock.unlock();
		}
	}

	/** Waits for a reservation, and tells whether it was granted. */
	boolean admit(Account account, long bytes) {
		this.lock.lock();
		try {
			if (tryAdmit(account, bytes)) {
				return true;
			}
			// A waiting request occupies a server thread, and some must stay free.
			if (this.waiting.size() >= this.settings.maxQueued()) {
				this.turnedAway++;
				return false;
			}
			if (awaitTurn(account, bytes)) {
				return true;
			}
			account.reservedBytes = 0;
			this.timedOut++;
			return false;
		}
		finally {
			this.lock.unlock();
		}
	}

	private boolean awaitTurn(Account account, long bytes) {
		Condition turn = this.lock.newCondition();
		account.reservedBytes = bytes;
		this.waiting.put(account, turn);
		this.anyWaiting = true;
		try {
			long nanos = TimeUnit.NANOSECONDS.convert(this.settings.maxWait());
			while (!(this.waiting.firstEntry().getKey().equals(account) && grant(account, bytes))) {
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
			this.waiting.remove(account);
			this.anyWaiting = !this.waiting.isEmpty();
			wakeFirst();
		}
	}

	private boolean grant(Account account, long bytes) {
		if (bytes > this.settings.capacityBytes() - grantedBytes() || !account.reservation.tryReserve(bytes)) {
			return false;
		}
		account.reservedBytes = bytes;
		this.granted.put(account, System.nanoTime());
		this.admitted++;
		return true;
	}

	/** A request that has outgrown its reservation counts for what it holds. */
	private long grantedBytes() {
		long bytes = 0;
		for (Account account : this.granted.keySet()) {
			bytes += Math.max(account.reservedBytes, account.heldBytes());
		}
		return bytes;
	}

	/** Called for every request whose memory has gone back, admitted or not. */
	void leave(Account account) {
		if (account.reservedBytes == 0 && !this.anyWaiting) {
			return;
		}
		this.lock.lock();
		try {
			account.reservation.cancel();
			this.granted.remove(account);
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
	void sweep() {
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

	private boolean lapse(Account account) {
		if (account.bodyRead) {
			return false;
		}
		account.reservation.cancel();
		account.reservedBytes = 0;
		this.lapsed++;
		return true;
	}

	private void wakeFirst() {
		if (!this.waiting.isEmpty()) {
			this.waiting.firstEntry().getValue().signal();
		}
	}

	AdmissionStatistics statistics() {
		this.lock.lock();
		try {
			return new AdmissionStatistics(this.settings.capacityBytes(), grantedBytes(), this.settings.maxQueued(),
					this.waiting.keySet().stream().map(Account::usage).toList(), this.admitted, this.timedOut,
					this.turnedAway, this.lapsed);
		}
		finally {
			this.lock.unlock();
		}
	}

}
