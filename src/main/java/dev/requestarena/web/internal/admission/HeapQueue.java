package dev.requestarena.web.internal.admission;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Semaphore;

import dev.requestarena.memory.LimitException;
import dev.requestarena.web.HeapStatistics;
import dev.requestarena.web.internal.budget.BodyLimits;
import dev.requestarena.web.internal.budget.BodyRefusal;
import dev.requestarena.web.internal.budget.RequestBudget;

/**
 * Shares the heap limit among bodies, in order of arrival. A request may wait here while
 * it holds its arena, since one that holds heap waits for nothing. Thread-safe.
 */
public final class HeapQueue {

	private final long limit;

	private final WaitingLine line;

	private long used;

	private long peak;

	private long tooLarge;

	public HeapQueue(long limit, Duration maxWait, Semaphore places) {
		this.limit = limit;
		this.line = new WaitingLine(maxWait, places);
	}

	public boolean isLimited() {
		return this.limit != BodyLimits.NONE;
	}

	/**
	 * Takes a share for a request.
	 * @throws LimitException if it cannot be had
	 */
	public void take(RequestBudget budget, long bytes) {
		this.line.lock.lock();
		try {
			if (bytes > this.limit - budget.heapBytes) {
				this.tooLarge++;
				throw BodyRefusal.neverFitsHeap(budget.heapBytes + bytes, this.limit);
			}
			// A later part of a request that has a share must not wait for those who wait
			// for it.
			boolean first = budget.heapBytes == 0;
			if (!(first ? this.line.pass(budget, () -> grant(budget, bytes)) : grant(budget, bytes))) {
				this.line.turnedAway += first ? 0 : 1;
				throw BodyRefusal.heapIsTaken(bytes, this.used, this.limit);
			}
		}
		finally {
			this.line.lock.unlock();
		}
	}

	private boolean grant(RequestBudget budget, long bytes) {
		if (bytes > this.limit - this.used) {
			return false;
		}
		budget.heapBytes += bytes;
		this.used += bytes;
		this.peak = Math.max(this.peak, this.used);
		return true;
	}

	/** Gives back some of a request's share, or all of it if that is less. */
	public void giveBack(RequestBudget budget, long most) {
		if (!isLimited()) {
			return;
		}
		this.line.lock.lock();
		try {
			long bytes = Math.min(most, budget.heapBytes);
			budget.heapBytes -= bytes;
			this.used -= bytes;
			this.line.wakeFirst();
		}
		finally {
			this.line.lock.unlock();
		}
	}

	public Optional<HeapStatistics> statistics() {
		this.line.lock.lock();
		try {
			return !isLimited() ? Optional.empty()
					: Optional.of(new HeapStatistics(this.limit, this.used, this.peak, this.line.waiters().size(),
							this.line.admitted, this.tooLarge, this.line.timedOut + this.line.turnedAway));
		}
		finally {
			this.line.lock.unlock();
		}
	}

}
