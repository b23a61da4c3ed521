package dev.requestarena.guard.internal.core;

import java.lang.management.ManagementFactory;

import com.sun.management.ThreadMXBean;
import org.jspecify.annotations.Nullable;

/**
 * The time in which one thread works for a request, and what it allocates. A virtual
 * thread has no counter, so it is charged what the whole process has allocated meanwhile,
 * as far as the data that it handled at its checkpoints could explain.
 */
final class Span {

	/** About this much is allocated between two readings of the counter. */
	static final int LOOK_BYTES = 256 << 10;

	private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

	private static final ThreadLocal<@Nullable Span> CURRENT = new ThreadLocal<>();

	final Account account;

	/** Breaks off the query that the thread is in, if it is in one. */
	volatile @Nullable Runnable query;

	private final @Nullable Span outer = CURRENT.get();

	private final long threadId = Thread.currentThread().threadId();

	/** Negative if there is no counter. */
	private final long start = THREADS.getCurrentThreadAllocatedBytes();

	private final long processStart = (this.start < 0) ? THREADS.getTotalThreadAllocatedBytes() : 0;

	private long earlierWeight;

	/** What the thread had allocated at its last look. */
	private volatile long seen;

	private long weight;

	/** The weight at which to look, which shrinks where rows turn out to be large. */
	private long interval = LOOK_BYTES / 64;

	Span(Account account) {
		this.account = account;
		CURRENT.set(this);
	}

	static @Nullable Span current() {
		return CURRENT.get();
	}

	/** Any thread may ask, until the span is closed. */
	long allocated() {
		return (this.start < 0) ? this.seen
				: Math.max(this.seen, THREADS.getThreadAllocatedBytes(this.threadId) - this.start);
	}

	/** A checkpoint, after so many bytes or events. */
	void pass(Activity activity, long units) {
		this.weight += units * activity.weight;
		if (this.weight >= this.interval) {
			measure();
			this.account.look(activity);
		}
		this.account.throwIfStopped(activity);
	}

	private void measure() {
		long before = this.seen;
		this.earlierWeight += this.weight;
		long now = (this.start < 0)
				? Math.clamp(THREADS.getTotalThreadAllocatedBytes() - this.processStart, before, this.earlierWeight)
				: THREADS.getCurrentThreadAllocatedBytes() - this.start;
		this.seen = now;
		this.interval = Math.clamp(this.interval * LOOK_BYTES / Math.max(now - before, LOOK_BYTES / 2), 1, LOOK_BYTES);
		this.weight = 0;
	}

	void close() {
		CURRENT.set(this.outer);
		measure();
		this.account.closed(this, this.seen);
	}

}
