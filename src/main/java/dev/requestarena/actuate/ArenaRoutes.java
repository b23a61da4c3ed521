package dev.requestarena.actuate;

import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.LongAdder;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;

import dev.requestarena.actuate.internal.PerRoute;
import dev.requestarena.web.ArenaListener;
import dev.requestarena.web.ArenaRefusal;
import dev.requestarena.web.ArenaUsage;

/**
 * Records what each route's requests have used, for the endpoint's {@code routes} part.
 * Any thread may use it, and it lives as long as the application.
 */
public final class ArenaRoutes implements ArenaListener {

	private static final long MB = 1024 * 1024;

	private final PerRoute<History> routes;

	/**
	 * Creates an empty record.
	 * @param maxRoutes how many routes to tell apart; later ones are counted together
	 */
	public ArenaRoutes(int maxRoutes) {
		this.routes = new PerRoute<>(maxRoutes, (_) -> new History());
	}

	@Override
	public void released(ArenaUsage usage) {
		History history = this.routes.of(usage);
		history.used.record(usage.usedBytes());
		history.held.record(usage.heldBytes());
		history.limitBytes = usage.limitBytes();
		history.count.increment();
	}

	@Override
	public void refused(ArenaRefusal refusal) {
		History history = this.routes.of(refusal.usage());
		history.limitBytes = refusal.usage().limitBytes();
		((refusal.kind() == ArenaRefusal.Kind.OVER_LIMIT) ? history.overLimit : history.poolFull).increment();
	}

	OperationResponseBody report(long totalLimit, Map<String, Double> bytesPerBodyByte) {
		Map<String, RouteReport> report = new TreeMap<>();
		this.routes.all()
			.forEach((route, history) -> report.put(route.toString(),
					history.report(totalLimit, bytesPerBodyByte.get(route.toString()))));
		return (OperationResponseBody) OperationResponseBody.of(report);
	}

	private static final class History {

		final LongAdder count = new LongAdder();

		final LongAdder overLimit = new LongAdder();

		final LongAdder poolFull = new LongAdder();

		final ByteHistogram used = new ByteHistogram();

		final ByteHistogram held = new ByteHistogram();

		volatile long limitBytes;

		RouteReport report(long totalLimit, @Nullable Double ratio) {
			long requests = this.count.sum();
			Refused refused = new Refused(this.overLimit.sum(), this.poolFull.sum());
			ByteHistogram.Summary heldBytes = this.held.summary();
			// Where the limit cut off more than one in a hundred, the true p99 is above
			// it.
			long p99 = (refused.overLimit() * 100 > requests) ? this.limitBytes : heldBytes.p99();
			long megabytes = Math.max(Math.ceilDiv(p99, MB / 2), 1);
			return new RouteReport(requests, this.used.summary(), heldBytes, refused, this.limitBytes,
					(megabytes <= totalLimit / MB) ? megabytes * MB : totalLimit,
					(ratio != null) ? Math.ceil(ratio * 100) / 100 : null);
		}

	}

	record RouteReport(long count, ByteHistogram.Summary usedBytes, ByteHistogram.Summary heldBytes, Refused refused,
			long limitBytes, long recommendedLimitBytes, @Nullable Double bytesPerBodyByte) {
	}

}
