package dev.requestarena.handle;

import java.util.concurrent.atomic.AtomicLong;

/**
 * The count of one value's shared owners. It is on the heap, since a weak or a stale
 * handle must be able to ask it after the value's memory has gone.
 */
final class Ownership {

	private static final AtomicLong IDS = new AtomicLong();

	final long id = IDS.incrementAndGet();

	private final Target<?> target;

	private final AtomicLong owners = new AtomicLong(1);

	Ownership(Target<?> target) {
		this.target = target;
	}

	/** Adds an owner, unless the last has gone. */
	boolean tryRetain() {
		return this.owners.getAndUpdate((count) -> (count == 0) ? 0 : count + 1) != 0;
	}

	void release() {
		if (this.owners.decrementAndGet() == 0) {
			this.target.end();
		}
	}

	long count() {
		return this.owners.get();
	}

	boolean isExpired() {
		return count() == 0 || !this.target.isAlive();
	}

}
