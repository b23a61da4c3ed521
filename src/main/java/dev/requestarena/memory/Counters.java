package dev.requestarena.memory;

import java.util.concurrent.atomic.AtomicLongFieldUpdater;

/**
 * Thread-safe accounts for a resource that holds exactly the bytes it has handed out.
 */
final class Counters {

	private static final AtomicLongFieldUpdater<Counters> ALLOCATIONS = updater("allocations");

	private static final AtomicLongFieldUpdater<Counters> DEALLOCATIONS = updater("deallocations");

	private static final AtomicLongFieldUpdater<Counters> REFUSALS = updater("refusals");

	private static final AtomicLongFieldUpdater<Counters> HELD = updater("held");

	private static final AtomicLongFieldUpdater<Counters> PEAK = updater("peak");

	private volatile long allocations;

	private volatile long deallocations;

	private volatile long refusals;

	private volatile long held;

	private volatile long peak;

	void allocated(long bytes) {
		ALLOCATIONS.incrementAndGet(this);
		long now = HELD.addAndGet(this, bytes);
		long highest = this.peak;
		while (now > highest && !PEAK.compareAndSet(this, highest, now)) {
			highest = this.peak;
		}
	}

	void deallocated(long bytes) {
		DEALLOCATIONS.incrementAndGet(this);
		HELD.addAndGet(this, -bytes);
	}

	void refused() {
		REFUSALS.incrementAndGet(this);
	}

	ResourceStatistics read() {
		long now = this.held;
		return new ResourceStatistics(this.allocations, this.deallocations, this.refusals, now, now,
				Math.max(now, this.peak));
	}

	private static AtomicLongFieldUpdater<Counters> updater(String field) {
		return AtomicLongFieldUpdater.newUpdater(Counters.class, field);
	}

}
