package dev.requestarena.memory;

import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;

/**
 * Thread-safe accounts for a resource that holds exactly the bytes it has handed out. One
 * spin lock costs a single atomic instruction for each update, where atomic fields would
 * cost one apiece, and a small request is little else.
 */
final class Counters {

	private static final AtomicIntegerFieldUpdater<Counters> LOCKED = AtomicIntegerFieldUpdater
		.newUpdater(Counters.class, "locked");

	@SuppressWarnings("unused")
	private volatile int locked;

	private long allocations;

	private long deallocations;

	private long refusals;

	private long held;

	private long peak;

	/** What has been charged and is still being asked of the upstream. */
	private long pending;

	/**
	 * Charges bytes ahead of their allocation, if they fit. It checks before it adds, so
	 * that a doomed allocation never crowds out another.
	 * @throws OverLimitException if they do not
	 */
	void charge(long bytes, long limit) {
		lock();
		long used = this.held + this.pending;
		boolean fits = bytes <= limit - used;
		if (fits) {
			this.pending += bytes;
		}
		else {
			this.refusals++;
		}
		unlock();
		if (!fits) {
			throw new OverLimitException(bytes, used, limit);
		}
	}

	/** Takes back a charge whose allocation failed. */
	void uncharge(long bytes) {
		lock();
		this.pending -= bytes;
		unlock();
	}

	/** Reads what counts against a limit, with no lock, so only as a hint. */
	long charged() {
		return this.held + this.pending;
	}

	void allocated(long bytes) {
		allocated(bytes, 0);
	}

	void allocated(long bytes, long charged) {
		lock();
		this.allocations++;
		this.pending -= charged;
		this.held += bytes;
		this.peak = Math.max(this.peak, this.held);
		unlock();
	}

	void deallocated(long bytes) {
		lock();
		this.deallocations++;
		this.held -= bytes;
		unlock();
	}

	void refused() {
		lock();
		this.refusals++;
		unlock();
	}

	ResourceStatistics read() {
		lock();
		try {
			return new ResourceStatistics(this.allocations, this.deallocations, this.refusals, this.held, this.held,
					this.peak);
		}
		finally {
			unlock();
		}
	}

	private void lock() {
		for (int spins = 0; !LOCKED.compareAndSet(this, 0, 1); spins++) {
			Stripe.pause(spins);
		}
	}

	private void unlock() {
		LOCKED.lazySet(this, 0);
	}

}
