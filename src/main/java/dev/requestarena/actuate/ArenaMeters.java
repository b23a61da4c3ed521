package dev.requestarena.actuate;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.DoubleStream;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.BaseUnits;
import io.micrometer.core.instrument.binder.MeterBinder;

import dev.requestarena.actuate.internal.MeterSource;
import dev.requestarena.actuate.internal.PerRoute;
import dev.requestarena.actuate.internal.Route;
import dev.requestarena.memory.ChunkPool;
import dev.requestarena.memory.ChunkPoolStatistics;
import dev.requestarena.memory.ResourceStatistics;
import dev.requestarena.web.AdmissionStatistics;
import dev.requestarena.web.ArenaListener;
import dev.requestarena.web.ArenaMonitor;
import dev.requestarena.web.ArenaRefusal;
import dev.requestarena.web.ArenaUsage;
import dev.requestarena.web.RequestStatistics;
import dev.requestarena.web.SpoolStatistics;

/**
 * Publishes the endpoint's figures through Micrometer. Any thread may use it, and it
 * lives as long as the application.
 */
public final class ArenaMeters implements MeterBinder, ArenaListener {

	/** 16 KB to 1 GB by fours: enough for percentiles, and few series for each route. */
	private static final double[] BUCKETS = DoubleStream.iterate(16 * 1024, (bytes) -> 4 * bytes).limit(9).toArray();

	private final ChunkPool pool;

	private final ArenaMonitor monitor;

	private final int maxRoutes;

	private final List<PerRoute<RouteMeters>> registries = new CopyOnWriteArrayList<>();

	/**
	 * Creates the binder.
	 * @param maxRoutes how many routes to tell apart; later ones are counted together
	 */
	public ArenaMeters(ChunkPool pool, ArenaMonitor monitor, int maxRoutes) {
		this.pool = pool;
		this.monitor = monitor;
		this.maxRoutes = maxRoutes;
	}

	@Override
	public void bindTo(MeterRegistry registry) {
		bindRequests(new MeterSource<>(registry, this, this.monitor::statistics));
		bindAdmission(new MeterSource<>(registry, this, this.monitor::admission));
		bindSpool(new MeterSource<>(registry, this, this.monitor::spool));
		bindOutside(new MeterSource<>(registry, this, () -> OutsideReport.of(this.monitor)));
		bindHeap(new MeterSource<>(registry, this, () -> HeapReport.of(this.monitor)));
		bindPool(new MeterSource<>(registry, this, this.pool::poolStatistics));
		bindUpstream(new MeterSource<>(registry, this, this.pool::upstreamStatistics));
		Gauge.builder("arena.requests.oldest", this::oldestSeconds)
			.description("Age of the oldest request that has an arena")
			.baseUnit("seconds")
			.register(registry);
		this.registries.add(new PerRoute<>(this.maxRoutes, (route) -> RouteMeters.register(route, registry)));
	}

	private static void bindRequests(MeterSource<RequestStatistics> requests) {
		requests.gauge("arena.requests.active", null, "Requests that have an arena", RequestStatistics::active);
		requests.gauge("arena.requests.used", BaseUnits.BYTES, "Asked for by those requests",
				RequestStatistics::usedBytes);
		requests.counter("arena.requests.completed", "Arenas released", RequestStatistics::completed);
		String refused = "Requests refused for lack of memory";
		requests.counter("arena.requests.refused", refused, RequestStatistics::refusedOverLimit, "reason",
				"over_limit");
		requests.counter("arena.requests.refused", refused, RequestStatistics::refusedPoolFull, "reason", "pool_full");
	}

	private static void bindAdmission(MeterSource<AdmissionStatistics> admission) {
		admission.gauge("arena.admission.queued", null, "Requests that wait for a reservation",
				(now) -> now.queue().size());
		admission.gauge("arena.admission.granted", BaseUnits.BYTES, "Granted to admitted requests",
				AdmissionStatistics::grantedBytes);
		String asked = "Requests that asked for a reservation";
		admission.counter("arena.admission.requests", asked, AdmissionStatistics::admitted, "outcome", "admitted");
		admission.counter("arena.admission.requests", asked, AdmissionStatistics::timedOut, "outcome", "timed_out");
		admission.counter("arena.admission.requests", asked, AdmissionStatistics::turnedAway, "outcome", "turned_away");
		admission.counter("arena.admission.lapsed", "Reservations taken from slow uploads",
				AdmissionStatistics::lapsed);
	}

	private static void bindSpool(MeterSource<SpoolStatistics> spool) {
		spool.gauge("arena.spool.limit", BaseUnits.BYTES, "What spooled bodies may take together",
				SpoolStatistics::limitBytes);
		String held = "Held by spooled bodies";
		spool.gauge("arena.spool.held", BaseUnits.BYTES, held, SpoolStatistics::memoryBytes, "place", "memory");
		spool.gauge("arena.spool.held", BaseUnits.BYTES, held, SpoolStatistics::fileBytes, "place", "disk");
		spool.gauge("arena.spool.active", null, "Bodies in the spool", SpoolStatistics::bodies);
		String ended = "Bodies that the spool received whole, or had no room for";
		spool.counter("arena.spool.bodies", ended, SpoolStatistics::received, "outcome", "received");
		spool.counter("arena.spool.bodies", ended, SpoolStatistics::streamed, "outcome", "streamed");
	}

	private static void bindHeap(MeterSource<HeapReport> heap) {
		heap.gauge("arena.heap.limit", BaseUnits.BYTES, "What bodies and handlers that declare heap may take together",
				HeapReport::limitBytes);
		heap.gauge("arena.heap.used", BaseUnits.BYTES, "What they are estimated to take", HeapReport::usedBytes);
		heap.gauge("arena.heap.queued", null, "Bodies that wait for heap", HeapReport::queued);
		String asked = "Bodies that asked for heap";
		heap.counter("arena.heap.requests", asked, HeapReport::admitted, "outcome", "admitted");
		heap.counter("arena.heap.requests", asked, HeapReport::tooLarge, "outcome", "too_large");
		heap.counter("arena.heap.requests", asked, HeapReport::notAdmitted, "outcome", "not_admitted");
	}

	private static void bindOutside(MeterSource<OutsideReport> outside) {
		outside.gauge("arena.outside.held", BaseUnits.BYTES, "Taken from the default resource outside any request",
				OutsideReport::heldBytes);
		outside.counter("arena.outside.refusals", "Allocations refused outside any request", OutsideReport::refusals);
		outside.counter("arena.leaks", "Containers, handles and resources that were dropped unclosed",
				OutsideReport::leaks);
		outside.counter("arena.leaked.bytes", "Their memory, freed after they were collected",
				OutsideReport::leakedBytes);
	}

	private void bindPool(MeterSource<ChunkPoolStatistics> chunks) {
		String memory = "Memory of the shared pool";
		chunks.gauge("arena.pool.memory", BaseUnits.BYTES, memory, ChunkPoolStatistics::inUseBytes, "state", "in_use");
		chunks.gauge("arena.pool.memory", BaseUnits.BYTES, memory, ChunkPoolStatistics::idleBytes, "state", "idle");
		chunks.gauge("arena.pool.memory", BaseUnits.BYTES, memory, ChunkPoolStatistics::reservedBytes, "state",
				"reserved");
		chunks.gauge("arena.pool.usage", "ratio", "Share of the total limit that is in use or reserved",
				(now) -> PoolReport.of(now).shareOf(this.pool.limitBytes()));
		String taken = "Chunks taken from the pool";
		chunks.counter("arena.pool.chunks", taken,
				(now) -> now.sizeClasses().stream().mapToLong(ChunkPoolStatistics.SizeClass::hits).sum(), "result",
				"hit");
		chunks.counter("arena.pool.chunks", taken,
				(now) -> now.sizeClasses().stream().mapToLong(ChunkPoolStatistics.SizeClass::misses).sum(), "result",
				"miss");
	}

	private void bindUpstream(MeterSource<ResourceStatistics> upstream) {
		upstream.gauge("arena.upstream.limit", BaseUnits.BYTES, "The total limit", (_) -> this.pool.limitBytes());
		upstream.gauge("arena.upstream.held", BaseUnits.BYTES, "Native memory held", ResourceStatistics::heldBytes);
		upstream.gauge("arena.upstream.peak", BaseUnits.BYTES, "Most native memory held",
				ResourceStatistics::peakHeldBytes);
		upstream.counter("arena.upstream.allocations", "Chunks taken from the system", ResourceStatistics::allocations);
		upstream.counter("arena.upstream.deallocations", "Chunks given back to it", ResourceStatistics::deallocations);
	}

	private double oldestSeconds() {
		return this.monitor.liveRequests(Integer.MAX_VALUE)
			.stream()
			.mapToLong((usage) -> usage.age().toMillis())
			.max()
			.orElse(0) / 1000.0;
	}

	@Override
	public void released(ArenaUsage usage) {
		for (PerRoute<RouteMeters> routes : this.registries) {
			RouteMeters meters = routes.of(usage);
			meters.used().record((double) usage.usedBytes());
			meters.held().record((double) usage.heldBytes());
			meters.limit().set(usage.limitBytes());
		}
	}

	@Override
	public void refused(ArenaRefusal refusal) {
		for (PerRoute<RouteMeters> routes : this.registries) {
			RouteMeters meters = routes.of(refusal.usage());
			((refusal.kind() == ArenaRefusal.Kind.OVER_LIMIT) ? meters.overLimit() : meters.poolFull()).increment();
		}
	}

	private record RouteMeters(DistributionSummary used, DistributionSummary held, AtomicLong limit, Counter overLimit,
			Counter poolFull) {

		static RouteMeters register(Route route, MeterRegistry registry) {
			Tags tags = Tags.of("method", route.method(), "uri", route.template());
			AtomicLong limit = new AtomicLong();
			Gauge.builder("arena.route.limit", limit::get)
				.description("The route's limit")
				.baseUnit(BaseUnits.BYTES)
				.tags(tags)
				.register(registry);
			Function<String, Counter> refused = (reason) -> Counter.builder("arena.route.refused")
				.description("The route's requests refused for lack of memory")
				.tags(tags.and("reason", reason))
				.register(registry);
			return new RouteMeters(sizes("arena.route.used", "Asked for by a request").tags(tags).register(registry),
					sizes("arena.route.held", "Held for a request, at its peak").tags(tags).register(registry), limit,
					refused.apply("over_limit"), refused.apply("pool_full"));
		}

		private static DistributionSummary.Builder sizes(String name, String description) {
			return DistributionSummary.builder(name)
				.description(description)
				.baseUnit(BaseUnits.BYTES)
				.serviceLevelObjectives(BUCKETS);
		}

	}

}
