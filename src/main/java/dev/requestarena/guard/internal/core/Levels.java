package dev.requestarena.guard.internal.core;

/**
 * The sizes, in bytes, at which the guard acts.
 *
 * @param threshold the heap after a collection at which a request is stopped
 * @param usable the heap at which an allocation is likely to fail
 * @param small a request that has taken less is never stopped or held
 * @param step a large request looks at the heap each time that it has allocated this much
 */
record Levels(long threshold, long usable, long small, long step) {

	static Levels of(long maxHeap, Collector collector, double threshold) {
		return new Levels((long) (maxHeap * threshold), (long) (maxHeap * Math.max(collector.usable, threshold)),
				Math.min(maxHeap / 50, 16 << 20), Math.min(maxHeap / 400, 4 << 20));
	}

	/** Requests may always use half of the room that the application's data leaves. */
	long threshold(long baseline) {
		return Math.max(this.threshold, (baseline + this.usable) / 2);
	}

	/**
	 * Returns the most that the heap may reach by what has not been collected or made.
	 */
	long ceiling(long baseline) {
		return (threshold(baseline) + 2 * this.usable) / 3;
	}

	/**
	 * Returns how near a level counts as reaching it, and so how much the heap must grow
	 * between two collections that stop nobody.
	 */
	long slack(long baseline) {
		return Math.max(this.step, (this.usable - threshold(baseline)) / 8);
	}

}
