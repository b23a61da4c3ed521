package dev.requestarena.actuate.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.concurrent.atomic.LongAdder;

import org.springframework.boot.actuate.endpoint.OperationResponseBody;

import dev.requestarena.guard.internal.core.Activity;
import dev.requestarena.guard.internal.core.Guard;
import dev.requestarena.guard.internal.core.GuardListener;
import dev.requestarena.guard.internal.core.Verdict;

/**
 * Records each route's heap and stops, for the endpoint's {@code guard} part.
 * Thread-safe.
 */
public final class GuardRoutes implements GuardListener {

	private final Guard guard;

	private final PerRoute<Allocated> allocated;

	/** Bounded apart, so that harmless routes cannot crowd out a stopped one's name. */
	private final PerRoute<Map<Stop, Long>> stops;

	public GuardRoutes(Guard guard, int maxRoutes) {
		this.guard = guard;
		this.allocated = new PerRoute<>(maxRoutes, (_) -> new Allocated());
		this.stops = new PerRoute<>(maxRoutes, (_) -> new ConcurrentHashMap<>());
	}

	@Override
	public void ended(String method, String route, long allocatedBytes) {
		Allocated sums = this.allocated.of(method, route);
		sums.largest.accumulate(allocatedBytes);
		sums.total.add(allocatedBytes);
		sums.count.increment();
	}

	@Override
	public void stopped(String method, String route, Verdict verdict, Activity activity) {
		this.stops.of(method, route).merge(Stop.of(verdict, activity), 1L, Long::sum);
	}

	public OperationResponseBody report() {
		Guard.Statistics now = this.guard.statistics();
		return new GuardReport(now.afterCollectionBytes(), now.thresholdBytes(), now.maxBytes(), now.collections(),
				now.stops(), hungriestFirst(), commonestFirst());
	}

	/** By the largest request, since a busy route has a large total and does no harm. */
	private List<RouteReport> hungriestFirst() {
		List<RouteReport> routes = new ArrayList<>();
		this.allocated.all()
			.forEach((route, sums) -> routes
				.add(new RouteReport(route.toString(), sums.count.sum(), sums.total.sum(), sums.largest.get())));
		routes.sort(Comparator.comparingLong(RouteReport::largestBytes).reversed().thenComparing(RouteReport::route));
		return routes;
	}

	private List<StopReport> commonestFirst() {
		List<StopReport> reports = new ArrayList<>();
		this.stops.all()
			.forEach((route, kinds) -> kinds.forEach((stop, count) -> reports.add(new StopReport(route.toString(),
					stop.status(), stop.activityName(), stop.activity().description, count))));
		reports.sort(Comparator.comparingLong(StopReport::count)
			.reversed()
			.thenComparing(StopReport::route)
			.thenComparingInt(StopReport::status)
			.thenComparing(StopReport::activity));
		return reports;
	}

	private static final class Allocated {

		final LongAdder count = new LongAdder();

		final LongAdder total = new LongAdder();

		final LongAccumulator largest = new LongAccumulator(Math::max, 0);

	}

	record GuardReport(long afterCollectionBytes, long thresholdBytes, long maxBytes, long collections, long stopped,
			List<RouteReport> routes, List<StopReport> stops) implements OperationResponseBody {
	}

	record RouteReport(String route, long count, long totalBytes, long largestBytes) {
	}

	record StopReport(String route, int status, String activity, String description, long count) {
	}

}
