package dev.requestarena.web.internal.budget;

import java.time.Duration;
import java.util.Set;

import dev.requestarena.memory.ChunkPool;
import dev.requestarena.memory.ChunkReservation;
import dev.requestarena.memory.LimitedResource;
import dev.requestarena.web.ArenaSettings;
import dev.requestarena.web.ArenaUsage;

/**
 * One request's chain of resources, and the labels under which its use is reported. Any
 * thread may read it.
 */
public final class RequestBudget {

	private static final Set<String> METHODS = Set.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS",
			"TRACE", "QUERY");

	public final ChunkReservation reservation;

	public final LimitedResource limit;

	public final DeferredArena resource;

	private volatile String route = ArenaUsage.UNKNOWN_ROUTE;

	private final String method;

	private final long arrivedAt = System.nanoTime();

	public RequestBudget(String method, ChunkPool pool, ArenaSettings settings) {
		this.method = method;
		this.reservation = pool.newReservation();
		this.limit = new LimitedResource(settings.limitBytes(), this.reservation);
		this.resource = new DeferredArena(settings.initialBytes(), this.limit);
	}

	public long usedBytes() {
		return this.resource.usedBytes();
	}

	public long heldBytes() {
		return this.limit.statistics().heldBytes();
	}

	public ArenaUsage usage(long usedBytes, long heldBytes, long reservedBytes) {
		return new ArenaUsage(method(), this.route, Duration.ofNanos(System.nanoTime() - this.arrivedAt), usedBytes,
				heldBytes, this.limit.limitBytes(), reservedBytes);
	}

	/** Returns the method, or a stand-in for one that the client made up. */
	public String method() {
		return METHODS.contains(this.method) ? this.method : "OTHER";
	}

	public String route() {
		return this.route;
	}

	/** Labels the request with the template that it has matched, or is expected to. */
	public void label(String route) {
		this.route = route;
	}

}
