package dev.requestarena.handle;

import java.util.Objects;
import java.util.concurrent.Callable;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.PolymorphicAllocator;
import org.jspecify.annotations.Nullable;

/**
 * Work for any {@link java.util.concurrent.Executor}, whose result goes to an allocator's
 * memory, as the {@code packaged_task} of P0339. Any thread may use it that may use that
 * memory. It lives until it is closed; closing it before it has finished fails its
 * future.
 *
 * @param <T> the type of the result
 */
public final class PackagedTask<T> implements Runnable, AutoCloseable {

	private final ElementType<T> type;

	private final Callable<? extends T> work;

	private final PolymorphicAllocator<Byte> allocator;

	private @Nullable Promise<T> promise;

	private boolean started;

	/** Creates a task whose result goes to the default resource. */
	public PackagedTask(ElementType<T> type, Callable<? extends T> work) {
		this(type, work, PolymorphicAllocator.of());
	}

	/** Creates a task, and allocates the result's slot. */
	public PackagedTask(ElementType<T> type, Callable<? extends T> work, PolymorphicAllocator<Byte> allocator) {
		this.type = type;
		this.work = Objects.requireNonNull(work, "work");
		this.allocator = allocator;
		this.promise = new Promise<>(type, allocator);
	}

	/** Returns the allocator of the result. */
	public PolymorphicAllocator<Byte> allocator() {
		return this.allocator;
	}

	/**
	 * Returns the future of this run, which must be closed too.
	 * @throws IllegalStateException if it has been taken, or the task is closed
	 */
	public synchronized PmrFuture<T> future() {
		return promise().future();
	}

	/**
	 * Does the work, unless the future is cancelled. Any failure of the work, or of
	 * storing its result, goes to the future.
	 * @throws IllegalStateException if the task has been run since it was made or reset,
	 * or is closed
	 */
	@Override
	public void run() {
		Promise<T> current;
		synchronized (this) {
			current = promise();
			if (this.started) {
				throw new IllegalStateException("The task has already been run; reset it first");
			}
			this.started = true;
		}
		if (!current.isCancelled()) {
			current.completeWith(this.work);
		}
	}

	/**
	 * Makes the task ready to run again, with a new future. If that fails, nothing
	 * changes.
	 */
	public void reset() {
		Promise<T> old;
		synchronized (this) {
			old = promise();
			this.promise = new Promise<>(this.type, this.allocator);
			this.started = false;
		}
		old.close();
	}

	@Override
	public void close() {
		Promise<T> old;
		synchronized (this) {
			old = this.promise;
			this.promise = null;
		}
		if (old != null) {
			old.close();
		}
	}

	private Promise<T> promise() {
		if (this.promise == null) {
			throw Target.empty();
		}
		return this.promise;
	}

}
