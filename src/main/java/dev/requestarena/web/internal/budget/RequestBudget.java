package dev.requestarena.web.internal.budget;

import java.time.Duration;
import java.util.Set;

import org.jspecify.annotations.Nullable;

import dev.requestarena.memory.ChunkPool;
import dev.requestarena.memory.ChunkReservation;
import dev.requestarena.memory.LimitedResource;
import dev.requestarena.memory.MonotonicBufferResource;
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

	public final MonotonicBufferResource resource;

	public volatile String route = ArenaUsage.UNKNOWN_ROUTE;

	/** The reservation that is awaited or granted; zero again if it is lost. */
	public volatile long reservedBytes;

	/** Whether the application has reached the end of the request's body. */
	public volatile boolean bodyRead;

	/** How much of the body the application has read. */
	public volatile long bodyBytes;

	/** The longest body that its handler takes, as far as that is known yet. */
	public volatile long maxBodyBytes = BodyLimits.NONE;

	/** The share of the heap limit that it has. The heap's queue guards it. */
	public long heapBytes;

	/** What learns from this request when it ends. */
	public volatile @Nullable BodyRatio lesson;

	private final String method;

	private final long arrivedAt = System.nanoTime();

	public RequestBudget(String method, ChunkPool pool, ArenaSettings settings) {
		this.method = method;
		this.reservation = pool.newReservation();
		this.limit = new LimitedResource(settings.limitBytes(), this.reservation);
		this.resource = new MonotonicBufferResource(settings.initialBytes(), this.limit);
	}

	public long usedBytes() {
		return this.resource.statistics().usedBytes();
	}

	public long heldBytes() {
		return this.limit.statistics().heldBytes();
	}

	public ArenaUsage usage() {
		return usage(usedBytes(), heldBytes());
	}

	public ArenaUsage usage(long usedBytes, long heldBytes) {
		return new ArenaUsage(method(), this.route, Duration.ofNanos(System.nanoTime() - this.arrivedAt), usedBytes,
				heldBytes, this.limit.limitBytes(), this.reservedBytes);
	}

	/** Returns the method, or a stand-in for one that the client made up. */
	public String method() {
		return METHODS.contains(this.method) ? this.method : "OTHER";
	}

}
