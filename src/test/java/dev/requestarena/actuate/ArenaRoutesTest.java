package dev.requestarena.actuate;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

import dev.requestarena.web.ArenaRefusal;
import dev.requestarena.web.ArenaUsage;

import static org.assertj.core.api.Assertions.assertThat;

class ArenaRoutesTest {

	private static final long MB = 1 << 20;

	private final ArenaRoutes routes = new ArenaRoutes(2);

	private static ArenaUsage usage(String route, long bytes) {
		return new ArenaUsage("GET", route, Duration.ZERO, bytes, bytes, 64 * MB, 0);
	}

	@SuppressWarnings("unchecked")
	private Map<String, ArenaRoutes.RouteReport> report(long totalLimit) {
		return (Map<String, ArenaRoutes.RouteReport>) this.routes.report(totalLimit, Map.of());
	}

	@Test
	void routesBeyondTheBoundAreCountedTogether() {
		Stream.of("/a", "/b", "/c", "/d", "/a").forEach((route) -> this.routes.released(usage(route, 1)));
		assertThat(report(MB)).containsOnlyKeys("GET /a", "GET /b", "OTHER");
		assertThat(report(MB).values()).extracting(ArenaRoutes.RouteReport::count).containsExactly(2L, 1L, 2L);
	}

	@Test
	void theRecommendationIsTwiceTheP99UnlessTheLimitHidesIt() {
		IntStream.range(0, 100).forEach((_) -> this.routes.released(usage("/a", 5 * MB)));
		ArenaRefusal refusal = new ArenaRefusal(ArenaRefusal.Kind.OVER_LIMIT, 1L << 40, usage("/a", 0));
		this.routes.refused(refusal);
		assertThat(report(1024 * MB).get("GET /a").recommendedLimitBytes()).isEqualTo(10 * MB);
		this.routes.refused(refusal);
		assertThat(report(1024 * MB).get("GET /a").recommendedLimitBytes()).isEqualTo(128 * MB);
		assertThat(report(100 * MB).get("GET /a").recommendedLimitBytes()).isEqualTo(100 * MB);
	}

	@Property(tries = 300, seed = "6001")
	void aPercentileIsNeverLowAndAtMostAnEighthHigh(
			@ForAll @Size(min = 1, max = 300) List<@LongRange(max = 1L << 62) Long> sizes) {
		ByteHistogram histogram = new ByteHistogram();
		sizes.forEach(histogram::record);
		List<Long> sorted = sizes.stream().sorted().toList();
		long p50 = sorted.get(Math.ceilDiv(sorted.size(), 2) - 1);
		long p99 = sorted.get(Math.ceilDiv(sorted.size() * 99, 100) - 1);
		assertThat(histogram.summary().p50()).isBetween(p50, p50 + p50 / 8);
		assertThat(histogram.summary().p99()).isBetween(p99, p99 + p99 / 8);
		assertThat(histogram.summary().max()).isEqualTo(sorted.getLast());
	}

}
