package dev.requestarena.actuate.internal;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.BaseUnits;
import io.micrometer.core.instrument.binder.MeterBinder;

import dev.requestarena.guard.internal.core.Activity;
import dev.requestarena.guard.internal.core.Guard;
import dev.requestarena.guard.internal.core.Guard.Statistics;
import dev.requestarena.guard.internal.core.GuardListener;
import dev.requestarena.guard.internal.core.Verdict;

/** Publishes the heap guard's figures through Micrometer. Thread-safe. */
public final class GuardMeters implements MeterBinder, GuardListener {

	private final Guard guard;

	private final int maxRoutes;

	private final List<Bound> registries = new CopyOnWriteArrayList<>();

	public GuardMeters(Guard guard, int maxRoutes) {
		this.guard = guard;
		this.maxRoutes = maxRoutes;
	}

	@Override
	public void bindTo(MeterRegistry registry) {
		MeterSource<Statistics> heap = new MeterSource<>(registry, this, this.guard::statistics);
		heap.gauge("arena.guard.after.collection", BaseUnits.BYTES, "Heap that has outlived a collection",
				Statistics::afterCollectionBytes);
		heap.gauge("arena.guard.threshold", BaseUnits.BYTES, "The level at which the guard acts",
				Statistics::thresholdBytes);
		heap.counter("arena.guard.collections", "Collections that the guard started", Statistics::collections);
		// An alert sees the first stop only as a rise in a series that was there before.
		stops(registry, Stop.ALONE);
		stops(registry, Stop.ONE_OF_SEVERAL);
		this.registries.add(new Bound(registry, new PerRoute<>(this.maxRoutes, (route) -> allocated(registry, route)),
				new PerRoute<>(this.maxRoutes, GuardMeters::tags)));
	}

	@Override
	public void ended(String method, String route, long allocatedBytes) {
		// The list only grows, and an index spares each request an iterator.
		for (int i = 0; i < this.registries.size(); i++) {
			this.registries.get(i).allocated().of(method, route).record((double) allocatedBytes);
		}
	}

	@Override
	public void stopped(String method, String route, Verdict verdict, Activity activity) {
		Stop stop = Stop.of(verdict, activity);
		for (Bound bound : this.registries) {
			stops(bound.registry(), stop.status()).increment();
			Counter.builder("arena.guard.route.stops")
				.description("The route's requests that the guard stopped")
				.tags(bound.stopped().of(method, route))
				.tags("status", Integer.toString(stop.status()), "activity", stop.activityName())
				.register(bound.registry())
				.increment();
		}
	}

	private static Counter stops(MeterRegistry registry, int status) {
		return Counter.builder("arena.guard.stops")
			.description("Requests that the guard stopped")
			.tag("status", Integer.toString(status))
			.register(registry);
	}

	private static DistributionSummary allocated(MeterRegistry registry, Route route) {
		return DistributionSummary.builder("arena.guard.route.allocated")
			.description("Heap allocated by a request, garbage included")
			.baseUnit(BaseUnits.BYTES)
			.tags(tags(route))
			.register(registry);
	}

	private static Tags tags(Route route) {
		return Tags.of("method", route.method(), "uri", route.template());
	}

	private record Bound(MeterRegistry registry, PerRoute<DistributionSummary> allocated, PerRoute<Tags> stopped) {
	}

}
