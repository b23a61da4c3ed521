package dev.requestarena.handle;

import java.util.Objects;

/**
 * A place where threads publish and replace a weak pointer: C++'s
 * {@code std::atomic<std::weak_ptr>}. It compares what pointers
 * {@linkplain WeakPtr#pointsToSame point to}, and keeps no value alive. Any thread may
 * use it, for ever.
 *
 * @param <T> the type of the value
 */
public final class AtomicWeakPtr<T> {

	private WeakPtr<T> held = WeakPtr.empty();

	/** Creates a holder of a pointer to nothing. */
	public AtomicWeakPtr() {
	}

	/** Returns the current pointer. */
	public synchronized WeakPtr<T> load() {
		return this.held;
	}

	/** Holds another pointer from now on. */
	public void store(WeakPtr<T> desired) {
		exchange(desired);
	}

	/** Holds another pointer, and returns the last. */
	public synchronized WeakPtr<T> exchange(WeakPtr<T> desired) {
		WeakPtr<T> old = this.held;
		this.held = Objects.requireNonNull(desired, "desired");
		notifyAll();
		return old;
	}

	/**
	 * Holds another pointer if the current one is the expected, and tells whether it was.
	 */
	public synchronized boolean compareAndSet(WeakPtr<T> expected, WeakPtr<T> desired) {
		boolean same = this.held.pointsToSame(expected);
		if (same) {
			store(desired);
		}
		return same;
	}

	/** Waits until the current pointer is not the given one. */
	public synchronized void awaitChange(WeakPtr<T> from) throws InterruptedException {
		while (this.held.pointsToSame(from)) {
			wait();
		}
	}

}
