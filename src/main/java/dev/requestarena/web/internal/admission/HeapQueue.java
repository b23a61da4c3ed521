package dev.requestarena.web.internal.admission;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Semaphore;

import dev.requestarena.memory.LimitException;
import dev.requestarena.web.HeapStatistics;
import dev.requestarena.web.internal.budget.BodyLimits;
import dev.requestarena.web.internal.budget.BodyRefusal;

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

	HeapQueue(long limit, Duration maxWait, Semaphore places) {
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
	void take(Admission request, long bytes) {
		this.line.lock.lock();
		try {
			if (bytes > this.limit - request.heapBytes) {
				this.tooLarge++;
				throw BodyRefusal.neverFitsHeap(request.heapBytes + bytes, this.limit);
			}
			// A later part of a request that has a share must not wait for those who wait
			// for it.
			boolean first = request.heapBytes == 0;
			if (!(first ? this.line.pass(request, () -> grant(request, bytes), () -> false, () -> {
			}) == WaitingLine.Outcome.GRANTED : grant(request, bytes))) {
				this.line.turnedAway += first ? 0 : 1;
				throw BodyRefusal.heapIsTaken(bytes, this.used, this.limit);
			}
		}
		finally {
			this.line.lock.unlock();
		}
	}

	private boolean grant(Admission request, long bytes) {
		if (bytes > this.limit - this.used) {
			return false;
		}
		request.heapBytes += bytes;
		this.used += bytes;
		this.peak = Math.max(this.peak, this.used);
		return true;
	}

	/** Gives back some of a request's share, or all of it if that is less. */
	void giveBack(Admission request, long most) {
		if (!isLimited()) {
			return;
		}
		this.line.lock.lock();
		try {
			long bytes = Math.min(most, request.heapBytes);
			request.heapBytes -= bytes;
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
