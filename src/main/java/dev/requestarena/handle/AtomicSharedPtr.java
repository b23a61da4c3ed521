package dev.requestarena.handle;

/**
 * A place where threads publish and replace a shared value: C++'s
 * {@code std::atomic<std::shared_ptr>}. It is itself an owner of what it holds, until
 * that is replaced or it is closed. It never closes a handle that it is given, and runs
 * no deleter under its lock.
 *
 * @param <T> the type of the value
 */
public final class AtomicSharedPtr<T> implements AutoCloseable {

	private SharedPtr<T> held = SharedPtr.empty();

	/** Creates an empty holder. */
	public AtomicSharedPtr() {
	}

	/** Returns a new owner of the current value, which the caller must close. */
	public synchronized SharedPtr<T> load() {
		return this.held.copy();
	}

	/** Holds another value from now on. */
	public void store(SharedPtr<T> desired) {
		exchange(desired).close();
	}

	/**
	 * Holds another value, and returns an owner of the last, which the caller must close.
	 */
	public synchronized SharedPtr<T> exchange(SharedPtr<T> desired) {
		SharedPtr<T> old = this.held;
		this.held = desired.copy();
		notifyAll();
		return old;
	}

	/**
	 * Holds another value if the current one is the expected, and tells whether it was.
	 */
	public boolean compareAndSet(SharedPtr<T> expected, SharedPtr<T> desired) {
		SharedPtr<T> old;
		synchronized (this) {
			if (!this.held.pointsToSame(expected)) {
				return false;
			}
			old = exchange(desired);
		}
		old.close();
		return true;
	}

	/** Waits until the current value is not the given one. */
	public synchronized void awaitChange(SharedPtr<T> from) throws InterruptedException {
		while (this.held.pointsToSame(from)) {
			wait();
		}
	}

	/** Lets go of the current value. */
	@Override
	public void close() {
		store(SharedPtr.empty());
	}

}
