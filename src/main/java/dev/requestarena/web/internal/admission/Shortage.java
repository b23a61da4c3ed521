package dev.requestarena.web.internal.admission;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Where running requests wait when the total has run out. Were each refused as it found
 * that, all would fail though most fit. So the one that holds most is refused, and the
 * others wait for its memory. Thread-safe.
 */
public final class Shortage {

	/**
	 * How long a request that is not short itself, or has been refused, is given to end.
	 */
	private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(1);

	/** Memory also comes free without any request ending. */
	private static final long LOOK_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

	private final ReentrantLock lock = new ReentrantLock();

	private final Condition changed = this.lock.newCondition();

	private final Set<Admission> waiting = ConcurrentHashMap.newKeySet();

	private final Holdings holdings;

	private final long maxWaitNanos;

	private final Semaphore places;

	/** When the shortage began, or someone was last refused. */
	private long since;

	Shortage(Holdings holdings, Duration maxWait, Semaphore places) {
		this.holdings = holdings;
		this.maxWaitNanos = TimeUnit.NANOSECONDS.convert(maxWait);
		this.places = places;
	}

	/** Returns once the bytes are set aside for the request, or it is to be refused. */
	void await(Admission request, long bytes) {
		if (bytes > this.holdings.pool().limitBytes() - request.budget.heldBytes()) {
			return;
		}
		boolean granted = false;
		if (this.places.tryAcquire()) {
			try {
				granted = awaitTurn(request, bytes);
			}
			finally {
				this.places.release();
			}
		}
		if (!granted) {
			this.holdings.collect().run();
			var _ = request.budget.reservation.tryReserve(bytes);
		}
	}

	private boolean awaitTurn(Admission request, long bytes) {
		long start = System.nanoTime();
		this.lock.lock();
		try {
			this.since = this.waiting.isEmpty() ? start : this.since;
			this.waiting.add(request);
			while (!request.budget.reservation.tryReserve(bytes)) {
				if (System.nanoTime() - start >= this.maxWaitNanos || isNextToGo(request)) {

					this.since = System.nanoTime();
					return false;
				}
				var _ = this.changed.awaitNanos(LOOK_NANOS);
			}
			return true;
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
			return false;
		}
		finally {
			this.waiting.remove(request);
			this.lock.unlock();
		}
	}

	private boolean isNextToGo(Admission request) {
		long held = request.budget.heldBytes();
		return this.waiting.stream().allMatch((other) -> other.budget.heldBytes() <= held)
				&& (System.nanoTime() - this.since >= PATIENCE_NANOS || !this.holdings.anyHeldOutside(this.waiting));
	}

	boolean hasWaiters() {
		return !this.waiting.isEmpty();
	}

	/** Says that a request's memory has gone back. */
	void released() {
		if (hasWaiters()) {
			this.lock.lock();
			try {
				this.changed.signalAll();
			}
			finally {
				this.lock.unlock();
			}
		}
	}

}
