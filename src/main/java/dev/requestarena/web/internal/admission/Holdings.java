package dev.requestarena.web.internal.admission;

import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

import dev.requestarena.memory.ChunkPool;
import dev.requestarena.web.internal.spool.Spools;

/**
 * Who has the pool's memory, and so what can be waited for.
 *
 * @param live the requests that may hold some
 * @param collect frees what was dropped outside requests, if that may be much
 */
record Holdings(ChunkPool pool, Spools spools, Supplier<Stream<Admission>> live, Runnable collect) {

	/** The pool counts a chunk by its size class, which is whole pages. */
	private static final long ROUNDING = 8 * 1024;

	/** Returns the bytes that would still be in use if no request were running. */
	long lastingBytes() {
		// Requests come and go meanwhile, and must not be taken for something that lasts.
		long before = passingBytes();
		long inUse = this.pool.poolStatistics().inUseBytes();
		return Math.max(inUse - Math.max(before, passingBytes()), 0);
	}

	private long passingBytes() {
		return this.spools.statistics().memoryBytes() + this.live.get()
			.filter(Admission::isRunning)
			.mapToLong((request) -> request.budget.heldBytes())
			.map((held) -> (held > 0) ? held + held / 8 + ROUNDING : 0)
			.sum();
	}

	/** Tells whether a request other than those given has memory to give back. */
	boolean anyHeldOutside(Set<Admission> requests) {
		return this.live.get()
			.anyMatch((request) -> !requests.contains(request) && request.isRunning()
					&& request.budget.heldBytes() + request.budget.reservation.remainingBytes() > 0);
	}

}
