package dev.requestarena.guard.internal.core;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.ToLongFunction;

/**
 * Decides whom to stop. Only a large request asks, on its own thread. If the heap looks
 * full, one collection makes sure; then one request is stopped, and the other large ones
 * wait for it to end before anything more is decided. So the last has the heap to itself.
 */
final class Judge {

	final Levels levels;

	private final Heap heap;

	private final Collection<? extends Suspect> requests;

	private final ReentrantLock lock = new ReentrantLock();

	final Pauses pauses = new Pauses(this.lock);

	/** Those that have been large at some time. It changes only under the lock. */
	private final Set<Suspect> large = ConcurrentHashMap.newKeySet();

	/**
	 * The application's own data. It rises only where requests cannot explain the heap.
	 */
	private volatile long baseline;

	/** The heap at the last collection that stopped nobody, or less if it has fallen. */
	private long tolerated;

	private long settled;

	private long settledAtCollection;

	private long collections = -1;

	private volatile boolean untidy;

	private final AtomicLong forcedCollections = new AtomicLong();

	Judge(Heap heap, Levels levels, Collection<? extends Suspect> requests) {
		this.heap = heap;
		this.levels = levels;
		this.requests = requests;
		this.baseline = heap.settled();
	}

	/**
	 * Looks at the heap for a request that has grown, and perhaps gives it or another a
	 * verdict.
	 * @param mayWait whether this is the request's own thread
	 */
	void look(Suspect asker, boolean mayWait) {
		look(asker, mayWait, this::looksFull);
	}

	/**
	 * Does the same for one that has just made a large buffer. Several of those can lie
	 * in eden, all alive, and leave no space whole enough for the next.
	 */
	void lookAfterBuffer(Suspect asker) {
		look(asker, true, () -> looksFull() || Math.min(this.heap.used(), this.settled + young()) >= full());
	}

	private void look(Suspect asker, boolean mayWait, BooleanSupplier suspicion) {
		this.lock.lock();
		try {
			observe(this.heap.settled());
			enrol(asker);
			while (true) {
				if (mayWait && this.pauses.isHolding() && isLarge(asker)) {
					this.pauses.hold(asker);
					observe(this.heap.settled());
				}
				if (asker.verdict != null || this.pauses.isHolding() || !suspicion.getAsBoolean() || !decide()) {
					return;
				}
			}
		}
		finally {
			this.lock.unlock();
		}
	}

	private void enrol(Suspect request) {
		if (this.large.add(request)) {
			request.baseline = this.baseline;
			request.takings.nowWatched();
			// It may have ended meanwhile, and not have found itself here.
			if (!this.requests.contains(request)) {
				this.large.remove(request);
			}
		}
	}

	private boolean isLarge(Suspect request) {
		return request.takings.size() >= this.levels.small();
	}

	private void observe(long now) {
		this.baseline = Math.min(this.baseline, now);
		this.tolerated = Math.min(this.tolerated, now);
		long count = this.heap.collections();
		if (count != this.collections) {
			for (Suspect each : this.large) {
				each.takings.collected(now - this.settledAtCollection, now - this.baseline, this.heap.max());
			}
			this.collections = count;
			this.settledAtCollection = now;
		}
		this.settled = now;
	}

	/** Tells, without a collection, whether one is called for. */
	private boolean looksFull() {
		if (this.settled >= full()) {
			return true;
		}
		long threats = threats();
		long young = young();
		// Only as much of eden can be alive as large requests have put there.
		long likely = Math.max(this.settled + young, this.settled + 2 * threats);
		long ceiling = Math.max(this.levels.ceiling(this.baseline), grown());
		if (likely < ceiling) {
			return false;
		}
		long used = this.heap.used();
		return Math.max(Math.min(used, this.settled + young),
				Math.min(used, this.settled + threats) + threats) >= ceiling;
	}

	private long grown() {
		return this.tolerated + this.levels.slack(this.baseline);
	}

	private long full() {
		return Math.max(threshold(), grown());
	}

	private long young() {
		return this.heap.collector().canOverflowAtOnce() ? sum(Takings::taken) : 0;
	}

	private long threats() {
		return this.large.stream()
			.filter((each) -> each.verdict == null)
			.mapToLong((each) -> each.takings.threat())
			.sum();
	}

	private long sum(ToLongFunction<Takings> measure) {
		return this.large.stream().mapToLong((each) -> measure.applyAsLong(each.takings)).sum();
	}

	/** Collects, and returns whether anyone now has to wait. */
	private boolean decide() {
		boolean lingered = this.pauses.lingers();
		long live = collect();
		recount(live);
		// What lingers is not the application's own.
		long unclaimed = lingered ? 0 : live - sum(Takings::mostHeld);
		List<Suspect> running = this.large.stream().filter((each) -> each.verdict == null).toList();
		raiseBaselines(running, unclaimed);
		if (relieve(running, live, lingered) || stopHoarder(running, live, unclaimed)) {
			return true;
		}
		this.tolerated = live;
		return false;
	}

	/** Brings every request's takings up to date with a collection. */
	private void recount(long live) {
		for (Suspect each : this.requests) {
			each.refresh();
			if (isLarge(each)) {
				enrol(each);
			}
		}
		observe(live);
	}

	/** Takes what no request can hold to be the application's own. */
	private void raiseBaselines(List<Suspect> running, long unclaimed) {
		this.baseline = Math.max(this.baseline, unclaimed);
		for (Suspect each : running) {
			each.baseline = Math.max(each.baseline, unclaimed + each.takings.mostHeld() - each.takings.total());
		}
	}

	/**
	 * Stops the request that is most to blame for a heap that is full, or about to be.
	 * @return whether anyone now has to wait
	 */
	private boolean relieve(List<Suspect> running, long live, boolean lingered) {
		long slack = this.levels.slack(this.baseline);
		long threshold = this.levels.threshold(this.baseline);
		long threatened = live + threats();
		boolean full = live + slack >= threshold;
		if (full || threatened + slack >= this.levels.ceiling(this.baseline)) {
			Suspect culprit = running.stream()
				.filter(this::isLarge)
				.max(Comparator.comparingDouble((each) -> each.takings.blame()))
				.orElse(null);
			if (lingered && (culprit == null || isAlone(culprit))) {
				// It may be no fault of whoever is left.
				this.pauses.holdForLingering();
				return true;
			}
			if (culprit != null) {
				stop(culprit, culprit.takings.size(), full ? live : threatened, threshold);
				return true;
			}
		}
		return false;
	}

	/**
	 * A request that streams and yet keeps what it sent passes for the application's own
	 * data, until it has used up half of the room above the threshold too. Of several
	 * that could have, it is likeliest the one that made least garbage.
	 * @return whether one was stopped
	 */
	private boolean stopHoarder(List<Suspect> running, long live, long unclaimed) {
		for (Suspect each : running.stream()
			.sorted(Comparator.comparingLong((Suspect one) -> one.takings.total()))
			.toList()) {
			long limit = this.levels.threshold(this.levels.threshold(each.baseline));
			long unexplained = unclaimed - each.baseline;
			if (live + this.levels.slack(each.baseline) >= limit && 2 * unexplained >= live - each.baseline) {
				stop(each, each.takings.total(), live, limit);
				return true;
			}
		}
		return false;
	}

	private boolean isAlone(Suspect request) {
		return this.large.stream()
			.allMatch((each) -> each.equals(request) || each.takings.holdsLittle(this.levels.small()));
	}

	private void stop(Suspect culprit, long taken, long live, long threshold) {
		culprit.verdict = new Verdict(taken, live, threshold, isAlone(culprit));
		this.pauses.stopped(culprit);
	}

	/** Call it once the request is no longer among those given to the constructor. */
	void ended(Suspect request) {
		if (!this.large.contains(request)) {
			return;
		}
		this.lock.lock();
		try {
			this.large.remove(request);
			// What passed for the application's data may have been this request's.
			if (request.baseline + this.levels.slack(this.baseline) < this.baseline) {
				this.baseline = request.baseline;
				this.tolerated = 0;
			}
			if (this.pauses.left(request)) {
				this.tolerated = 0;
				this.untidy = true;
			}
		}
		finally {
			this.lock.unlock();
		}
	}

	/**
	 * Collects what the last stopped request left, if nothing else has. On a quiet
	 * service the heap would otherwise go on looking full to whoever watches it.
	 */
	void tidy() {
		if (!this.untidy) {
			return;
		}
		this.lock.lock();
		try {
			if (this.pauses.allHaveLeft()) {
				this.untidy = false;
				if (this.large.isEmpty() && this.heap.settled() > (this.baseline + threshold()) / 2) {
					observe(collect());
				}
			}
		}
		finally {
			this.lock.unlock();
		}
	}

	private long collect() {
		this.forcedCollections.incrementAndGet();
		return this.heap.collect();
	}

	long threshold() {
		return this.levels.threshold(this.baseline);
	}

	long forcedCollections() {
		return this.forcedCollections.get();
	}

}
