package dev.requestarena.handle;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.Slots;
import dev.requestarena.memory.internal.lifetime.Dependent;
import dev.requestarena.memory.internal.lifetime.Dependents;

/**
 * The state that a promise and its future share. The result is in the allocator's memory
 * until both have let go; only the fact of completion, or its exception, is on the heap.
 */
final class Outcome<T> implements Dependent {

	final Target.Element<T> result;

	final Ownership ownership;

	final CompletableFuture<Boolean> done = new CompletableFuture<>();

	private final Slots<T> slot;

	private boolean settled;

	private boolean cancelled;

	Outcome(ElementType<T> type, Allocator<Byte> allocator) {
		this.slot = Slots.allocate(1, allocator.rebind(type));
		this.result = new Target.Element<>(this.slot);
		this.ownership = new Ownership(this.result);
		MemorySegment.Scope scope = this.slot.scope();
		if (!scope.equals(Arena.global().scope())) {
			Dependents.add(scope, this);
			var _ = this.done.whenComplete((_, _) -> Dependents.remove(scope, this));
		}
	}

	@Override
	public void endWithParent() {
		abandon("The memory of the result was released before there was one: it came from "
				+ this.slot.allocator().resource());
	}

	/**
	 * Fails the future, as no result can come. The caller is a release or the reclaimer,
	 * where the consumer's callbacks must not run.
	 */
	void abandon(String reason) {
		if (!this.done.isDone()) {

			Thread.ofVirtual()
				.inheritInheritableThreadLocals(false)
				.start(() -> fail(new IllegalStateException(reason)));
		}
	}

	@Override
	public String toString() {
		return !this.result.isAlive() ? " (released)" : this.done.isDone() ? " (done)" : " (pending)";
	}

	void release() {
		this.ownership.release(this.result);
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
