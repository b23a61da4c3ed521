package dev.requestarena.guard;

import dev.requestarena.guard.internal.core.Checkpoints;
import dev.requestarena.memory.LimitException;

/**
 * The application's own checkpoint for the heap guard, which
 * {@code arena.heap.guard.enabled=true} turns on. Thread-safe.
 */
public final class HeapGuard {

	private HeapGuard() {
	}

	/**
	 * Lets the guard stop the current request here. Call it in each turn of a loop that
	 * fills the heap without reading or writing anything. While the heap is nearly full,
	 * a large request may wait here for another to end. It does nothing if the guard is
	 * off, or if this thread works for no request.
	 * @throws LimitException if the request is stopped; let it pass, and the client gets
	 * a 413 or a 503
	 */
	public static void check() {
		Checkpoints.check();
	}

}
