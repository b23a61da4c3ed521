package dev.requestarena.handle;

import java.lang.ref.Reference;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.internal.reclaim.Reclaimer;

/**
 * The producer's end of a result that lies in an allocator's memory, as the
 * {@code promise} of P0339. Any thread may use it that may use that memory, so across
 * threads the memory must be shared. The result lives until both the promise and its
 * future are closed, or its memory is released.
 *
 * @param <T> the type of the result
 */
public final class Promise<T> implements AutoCloseable {

	private final Outcome<T> outcome;

	private final PolymorphicAllocator<Byte> allocator;

	private final AtomicBoolean retrieved = new AtomicBoolean();

	private final AtomicBoolean closed = new AtomicBoolean();

	private final Reclaimer.Watch watch;

	/** Creates a promise over the default resource. */
	public Promise(ElementType<T> type) {
		this(type, PolymorphicAllocator.of());
	}

	/** Creates a promise, and allocates the result's slot. */
	public Promise(ElementType<T> type, PolymorphicAllocator<Byte> allocator) {
		Outcome<T> shared = new Outcome<>(type, allocator);
		this.outcome = shared;
		this.allocator = allocator;
		this.watch = Reclaimer.watch(this, () -> shared.abandon("The promise was dropped before it had a result"));
	}

	/** Returns the allocator of the result. */
	public PolymorphicAllocator<Byte> allocator() {
		return this.allocator;
	}

	/**
	 * Returns the consumer's end, which must be closed too.
	 * @throws IllegalStateException if it has been taken, or the promise is closed
	 */
	public PmrFuture<T> future() {
		if (this.retrieved.getAndSet(true)) {
			throw new IllegalStateException("The promise's future has already been taken");
		}
		return new PmrFuture<>(this.outcome);
	}

	/**
	 * Copies the result to the allocator's memory. If that fails, the promise is still
	 * open. After a cancellation it does nothing.
	 * @throws IllegalStateException if the promise has an outcome, or is closed
	 */
	public void setValue(T value) {
		settle(() -> this.outcome.succeed(value));
	}

	/**
	 * Fails the future. After a cancellation it does nothing.
	 * @throws IllegalStateException if the promise has an outcome, or is closed
	 */
	public void setException(Throwable failure) {
		settle(() -> this.outcome.fail(Objects.requireNonNull(failure, "failure")));
	}

	private void settle(BooleanSupplier attempt) {
		try {
			if (!attempt.getAsBoolean() && !isCancelled()) {
				throw new IllegalStateException("The promise already has an outcome, or is closed");
			}
		}
		finally {
			Reference.reachabilityFence(this);
		}
	}

	/** Tells whether the consumer has cancelled the future. */
	public boolean isCancelled() {
		return this.outcome.isCancelled();
	}

	/**
	 * Takes the outcome of a stage when that completes, and then closes the promise. A
	 * result that cannot be stored fails the future.
	 */
	public void completeFrom(CompletionStage<? extends T> stage) {
		var _ = stage.whenComplete((value, failure) -> {
			try (Promise<T> _ = this) {
				if (failure == null) {
					completeWith(() -> value);
				}
				else {
					this.outcome.fail((failure instanceof CompletionException && failure.getCause() != null)
							? failure.getCause() : failure);
				}
			}
		});
	}

	void completeWith(Callable<? extends T> work) {
		try {
			this.outcome.succeed(work.call());
		}
		catch (Throwable ex) {
			if (ex instanceof InterruptedException) {
				Thread.currentThread().interrupt();
			}
			this.outcome.fail(ex);
		}
		finally {
			Reference.reachabilityFence(this);
		}
	}

	/**
	 * Lets go of the result. If there is no outcome yet, the future fails with
	 * {@link IllegalStateException}, so that no consumer waits for ever.
	 */
	@Override
	public void close() {
		if (!this.closed.getAndSet(true)) {
			if (!this.outcome.done.isDone()) {
				this.outcome.fail(new IllegalStateException("The promise was closed before it had a result"));
			}
			this.watch.cancel();
			this.outcome.release();
		}
	}

	@Override
	public String toString() {
		return "Promise" + this.outcome;
	}

}
