package dev.requestarena.web.internal.admission;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Semaphore;

import dev.requestarena.memory.LimitException;
import dev.requestarena.web.HeapStatistics;
import dev.requestarena.web.internal.budget.BodyLimits;
import dev.requestarena.web.internal.budget.BodyRefusal;

/**
 * Shares the heap limit among bodies and the handlers that declare a need, in order of
 * arrival. A request may wait here while it holds its arena, since one that holds heap
 * waits for nothing. Thread-safe.
 */
public final class HeapQueue {

	private final long limit;

	private final boolean configured;

	private volatile boolean inUse;

	private final WaitingLine line;

	private long used;

	private long peak;

	private long tooLarge;

	HeapQueue(long limit, Duration maxWait, Semaphore places) {
		this.configured = limit != BodyLimits.NONE;
		this.inUse = this.configured;
		this.limit = this.configured ? limit : Runtime.getRuntime().maxMemory() / 2;
		this.line = new WaitingLine(maxWait, places);
	}

	/** Tells whether the application has set a limit. Only then are bodies estimated. */
	public boolean isLimited() {
		return this.configured;
	}

	/** Returns the limit, which is half of the heap unless one is set. */
	public long limitBytes() {
		return this.limit;
	}

	/** Says that some handler takes turns here, even if no limit is set. */
	public void open() {
		this.inUse = true;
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
		if (!this.inUse) {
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
			return !this.inUse ? Optional.empty()
					: Optional.of(new HeapStatistics(this.limit, this.used, this.peak, this.line.waiters().size(),
							this.line.admitted, this.tooLarge, this.line.timedOut + this.line.turnedAway));
		}
		finally {
			this.line.lock.unlock();
		}
	}

}
