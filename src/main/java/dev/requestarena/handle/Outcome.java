package dev.requestarena.handle;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.Slots;

/**
 * The state that a promise and its future share. The result is in the allocator's memory
 * until both have let go; only the fact of completion, or its exception, is on the heap.
 */
final class Outcome<T> {

	final Target.Element<T> result;

	final Ownership ownership;

	final CompletableFuture<Boolean> done = new CompletableFuture<>();

	private boolean settled;

	private boolean cancelled;

	Outcome(ElementType<T> type, Allocator<Byte> allocator) {
		this.result = new Target.Element<>(Slots.allocate(1, allocator.rebind(type)));
		this.ownership = new Ownership(this.result);
	}

	/** Returns false if there is an outcome already. Callbacks run under no lock. */
	boolean succeed(T value) {
		synchronized (this) {
			if (this.settled) {
				return false;
			}
			this.result.construct(value);
			this.settled = true;
		}
		return this.done.complete(true);
	}

	boolean fail(Throwable failure) {
		// Wrapped, so that a CancellationException of the work is not taken for a cancel.
		return settle(false) && this.done.completeExceptionally(new CompletionException(failure));
	}

	boolean cancel() {
		return settle(true) && this.done.cancel(false);
	}

	private synchronized boolean settle(boolean byCancelling) {
		if (this.settled) {
			return false;
		}
		this.settled = true;
		this.cancelled = byCancelling;
		return true;
	}

	synchronized boolean isCancelled() {
		return this.cancelled;
	}

}
