package dev.requestarena.handle;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * The consumer's end of a {@link Promise} or {@link PackagedTask}. Any thread may use it
 * that may use the result's memory. Once it is closed, or that memory is released,
 * reading the result throws {@link IllegalStateException}. A release before there is a
 * result fails the future, so that no consumer waits for ever.
 *
 * @param <T> the type of the result
 */
public final class PmrFuture<T> implements Future<T>, AutoCloseable {

	private final Outcome<T> outcome;

	private final AtomicBoolean closed = new AtomicBoolean();

	PmrFuture(Outcome<T> outcome) {
		if (!outcome.ownership.tryRetain()) {
			throw Target.empty();
		}
		this.outcome = outcome;
	}

	/** Waits for the result, and reads it as {@link Pointer#get()} does. */
	@Override
	public T get() throws InterruptedException, ExecutionException {
		open().done.get();
		return open().result.get();
	}

	@Override
	public T get(long timeout, TimeUnit unit) throws InterruptedException, ExecutionException, TimeoutException {
		open().done.get(timeout, unit);
		return open().result.get();
	}

	/**
	 * Returns a stage that gets a heap copy of the result. It keeps the result until
	 * then, so this future may be closed at once.
	 */
	public CompletableFuture<T> toCompletableFuture() {
		PmrFuture<T> hold = new PmrFuture<>(open());
		// A copy, since cancelling the last stage would skip its action.
		return this.outcome.done.thenApply((_) -> this.outcome.result.snapshot())
			.whenComplete((_, _) -> hold.close())
			.copy();
	}

	/**
	 * Cancels the future unless it has an outcome. Work that has begun is not
	 * interrupted.
	 */
	@Override
	public boolean cancel(boolean mayInterruptIfRunning) {
		return this.outcome.cancel();
	}

	@Override
	public boolean isCancelled() {
		return this.outcome.done.isCancelled();
	}

	@Override
	public boolean isDone() {
		return this.outcome.done.isDone();
	}

	/** Lets go of the result. Closing again does nothing. */
	@Override
	public void close() {
		if (!this.closed.getAndSet(true)) {
			this.outcome.release();
		}
	}

	@Override
	public String toString() {
		return "PmrFuture" + this.outcome;
	}

	private Outcome<T> open() {
		if (this.closed.get()) {
			throw Target.empty();
		}
		return this.outcome;
	}

}
