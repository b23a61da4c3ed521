package dev.requestarena.web;

import java.time.Duration;
import java.util.Set;

import dev.requestarena.memory.ChunkPool;
import dev.requestarena.memory.ChunkReservation;
import dev.requestarena.memory.LimitedResource;
import dev.requestarena.memory.MonotonicBufferResource;

/**
 * One request's chain of resources, and the labels under which its use is reported. Any
 * thread may read it.
 */
final class Account {

	private static final Set<String> METHODS = Set.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS",
			"TRACE", "QUERY");

	final ChunkReservation reservation;

	final LimitedResource budget;

	final MonotonicBufferResource arena;

	volatile String route = ArenaUsage.UNKNOWN_ROUTE;

	/** The reservation that is awaited or granted; zero again if it is lost. */
	volatile long reservedBytes;

	/** Whether the application has reached the end of the request's body. */
	volatile boolean bodyRead;

	private final String method;

	private final long arrivedAt = System.nanoTime();

	Account(String method, ChunkPool pool, ArenaSettings settings) {
		this.method = method;
		this.reservation = pool.newReservation();
		this.budget = new LimitedResource(settings.limitBytes(), this.reservation);
		this.arena = new MonotonicBufferResource(settings.initialBytes(), this.budget);
	}

	long usedBytes() {
		return this.arena.statistics().usedBytes();
	}

	long heldBytes() {
		return this.budget.statistics().heldBytes();
	}

	ArenaUsage usage() {
		return usage(usedBytes(), heldBytes());
	}

	ArenaUsage usage(long usedBytes, long heldBytes) {
		return new ArenaUsage(METHODS.contains(this.method) ? this.method : "OTHER", this.route,
				Duration.ofNanos(System.nanoTime() - this.arrivedAt), usedBytes, heldBytes, this.budget.limitBytes(),
				this.reservedBytes);
	}

}
