package dev.requestarena.allocator.internal.store;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;

/**
 * Knows which threads have touched a store's pages. While only one has, that thread can
 * give a page away with no fear that another is still using it. Thread-safe.
 */
final class PageUsers {

	private static final Object MANY = new Object();

	private static final Object REVOKED = new Object();

	/** Whether to tell several threads apart, which slows all but the newest. */
	private final boolean listed;

	/** The newest thread, or one of the constants. */
	private volatile @Nullable Object user;

	private volatile Set<Thread> earlier = Set.of();

	PageUsers(boolean listed, @Nullable Thread user) {
		this.listed = listed;
		this.user = user;
	}

	/** Must precede each look-up of a page. Returns false if the pages are revoked. */
	@SuppressWarnings("ReferenceEquality")
	boolean touch() {
		Object seen = this.user;
		return seen == Thread.currentThread() || seen == MANY || this.earlier.contains(Thread.currentThread())
				|| announce();
	}

	private synchronized boolean announce() {
		if (REVOKED.equals(this.user)) {
			return false;
		}
		if (this.listed && this.user instanceof Thread newest) {
			this.earlier = this.earlier.isEmpty() ? ConcurrentHashMap.newKeySet() : this.earlier;
			if (Integer.bitCount(this.earlier.size()) == 1) {
				this.earlier.removeIf((thread) -> !thread.isAlive());
			}
			this.earlier.add(newest);
		}
		this.user = (this.listed || this.user == null) ? Thread.currentThread() : MANY;
		return true;
	}

	/** Tells whether no other thread can still be using a page that was removed. */
	synchronized boolean isAlone() {
		return REVOKED.equals(this.user) || (Thread.currentThread().equals(this.user) && this.earlier.isEmpty());
	}

	/** Lists the threads that may still be using a page that was removed. */
	synchronized List<Thread> threads() {
		return Stream.concat(this.earlier.stream(), Stream.ofNullable((Thread) this.user)).toList();
	}

	/** Puts every page out of reach for good, unless another thread may be using one. */
	synchronized boolean tryRevoke() {
		this.user = isAlone() ? REVOKED : this.user;
		return REVOKED.equals(this.user);
	}

}
