package dev.requestarena.allocator.internal.store;

import java.util.concurrent.atomic.AtomicLongFieldUpdater;

/**
 * Knows whether more than one thread has touched a store's pages. While only one has,
 * that thread can give a page away with no fear that another is still using it.
 * Thread-safe.
 */
final class PageUsers {

	private static final AtomicLongFieldUpdater<PageUsers> USER = AtomicLongFieldUpdater.newUpdater(PageUsers.class,
			"user");

	private static final long NOBODY = 0;

	private static final long MANY = -1;

	private static final long REVOKED = -2;

	/** The id of the one thread, or one of the constants. */
	private volatile long user = NOBODY;

	/**
	 * Must precede each look-up of a page for use.
	 * @return {@code false} if the pages have been revoked
	 */
	boolean touch() {
		long seen = this.user;
		return seen == MANY || seen == Thread.currentThread().threadId() || announce();
	}

	private boolean announce() {
		long thread = Thread.currentThread().threadId();
		return USER.updateAndGet(this, (seen) -> (seen == NOBODY) ? thread : Math.min(seen, MANY)) != REVOKED;
	}

	/**
	 * Tells whether a page that no look-up finds any more is out of every thread's reach.
	 */
	boolean isAlone() {
		long thread = Thread.currentThread().threadId();
		// The atomic step orders this after the page's removal, for a newcomer to see.
		return USER.compareAndSet(this, thread, thread) || this.user == REVOKED;
	}

	/** Puts every page out of reach for good, unless another thread may be using one. */
	boolean tryRevoke() {
		return USER.compareAndSet(this, Thread.currentThread().threadId(), REVOKED) || this.user == REVOKED;
	}

}
