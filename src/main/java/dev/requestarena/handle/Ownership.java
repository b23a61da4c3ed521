package dev.requestarena.handle;

import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicLong;

import org.jspecify.annotations.Nullable;

/**
 * The count of one value's shared owners. It is on the heap, since a weak or a stale
 * handle must be able to ask it after the value's memory has gone. It holds the value
 * weakly, so that weak pointers do not keep one whose owners were all dropped.
 */
final class Ownership {

	private static final AtomicLong IDS = new AtomicLong();

	final long id = IDS.incrementAndGet();

	private final WeakReference<Target<?>> target;

	private final AtomicLong owners = new AtomicLong(1);

	Ownership(Target<?> target) {
		this.target = new WeakReference<>(target);
	}

	@Nullable Target<?> target() {
		return this.target.get();
	}

	/** Adds an owner, unless the last has gone. */
	boolean tryRetain() {
		return this.owners.getAndUpdate((count) -> (count == 0) ? 0 : count + 1) != 0;
	}

	/** Removes an owner, who has kept the value reachable. */
	void release(Target<?> value) {
		if (this.owners.decrementAndGet() == 0) {
			value.end();
		}
	}

	long count() {
		return this.target.refersTo(null) ? 0 : this.owners.get();
	}

	boolean isExpired() {
		Target<?> value = target();
		return count() == 0 || value == null || !value.isAlive();
	}

}
