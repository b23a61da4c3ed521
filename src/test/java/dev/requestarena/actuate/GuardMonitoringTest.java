package dev.requestarena.actuate;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

import com.sun.management.ThreadMXBean;
import dev.requestarena.actuate.internal.GuardMeters;
import dev.requestarena.actuate.internal.GuardRoutes;
import dev.requestarena.guard.internal.core.Activity;
import dev.requestarena.guard.internal.core.Guard;
import dev.requestarena.guard.internal.core.GuardListener;
import dev.requestarena.support.RunningApplication;
import io.micrometer.core.instrument.MeterRegistry;
import io.restassured.path.json.JsonPath;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

class GuardMonitoringTest {

	private static final long MB = 1 << 20;

	private static final String[] GUARDED = { "arena.heap.guard.enabled=true", "spring.main.lazy-initialization=true",
			"arena.monitoring.max-routes=3", "management.endpoints.web.exposure.include=arena,prometheus" };

	@RegisterExtension
	static RunningApplication app = new RunningApplication(WatchedApplication.class, GUARDED);

	private static JsonPath read(RunningApplication from) {
		return from.given().get("/actuator/arena/guard").then().statusCode(200).extract().jsonPath();
	}

	@Test
	void theHeapTheRoutesAndTheStopsAreReportedAlikeEverywhere(@TempDir Path folder) throws IOException {
		try (Recording recording = new Recording()) {
			recording.enable("dev.requestarena.HeapLevel").with("period", "endChunk");
			recording.start();
			app.given().get("/heap/" + 8 * MB).then().statusCode(200);
			app.given().get("/heap/" + 64 * MB).then().statusCode(200);
			WatchedApplication.reportStop(app, "/a", true, Activity.BODY);
			WatchedApplication.reportStop(app, "/b", false, Activity.OWN_CHECK);
			WatchedApplication.reportStop(app, "/b", false, Activity.OWN_CHECK);
			await().untilAsserted(() -> assertThat(read(app).getMap("routes[0]"))
				.containsAllEntriesOf(Map.of("route", "GET /heap/{bytes}", "count", 2)));
			System.gc();
			recording.dump(folder.resolve("guard.jfr"));
		}
		JsonPath guard = read(app);
		long total = guard.getLong("routes[0].totalBytes");
		long threshold = app.bean(Guard.class).statistics().thresholdBytes();
		assertThat(guard.getLong("routes[0].largestBytes")).isBetween(64 * MB, Math.min(70 * MB, total - 8 * MB));
		assertThat(guard.getLong("thresholdBytes")).isEqualTo(threshold);
		assertThat(guard.getLong("afterCollectionBytes")).isBetween(MB, guard.getLong("maxBytes") - 1);
		assertThat(guard.getList("stops")).containsExactly(
				Map.of("route", "GET /b", "status", 503, "activity", "own_check", "description",
						Activity.OWN_CHECK.description, "count", 2),
				Map.of("route", "GET /a", "status", 413, "activity", "body", "description", "reading its body", "count",
						1));
		assertThat(app.given().get("/actuator/prometheus").asString()).contains(
				"arena_guard_route_allocated_bytes_count{method=\"GET\",uri=\"/heap/{bytes}\"} 2",
				"arena_guard_route_allocated_bytes_sum{method=\"GET\",uri=\"/heap/{bytes}\"} " + (double) total,
				"arena_guard_route_stops_total{activity=\"body\",method=\"GET\",status=\"413\",uri=\"/a\"} 1.0",
				"arena_guard_stops_total{status=\"413\"} 1.0", "arena_guard_stops_total{status=\"503\"} 2.0",
				"arena_guard_threshold_bytes " + (double) threshold,
				"arena_guard_collections_total " + (double) guard.getLong("collections"));
		List<RecordedEvent> events = RecordingFile.readAllEvents(folder.resolve("guard.jfr"));
		assertThat(named(events, "HeapLevel")).extracting((event) -> event.getLong("thresholdBytes"))
			.contains(threshold);
		assertThat(named(events, "HeapUse").stream()
			.filter((event) -> event.getString("uri").equals("/heap/{bytes}"))
			.mapToLong((event) -> event.getLong("allocatedBytes"))
			.sum()).isEqualTo(total);
		assertThat(named(events, "HeapStop"))
			.extracting((event) -> tuple(event.getString("uri"), event.getInt("status"), event.getString("activity"),
					event.getLong("allocatedBytes"), event.getLong("heapBytes"), event.getLong("thresholdBytes")))
			.containsExactlyInAnyOrder(tuple("/a", 413, "body", 70L, 90L, 80L),
					tuple("/b", 503, "own_check", 70L, 90L, 80L), tuple("/b", 503, "own_check", 70L, 90L, 80L));
	}

	private static List<RecordedEvent> named(List<RecordedEvent> events, String name) {
		return events.stream()
			.filter((each) -> each.getEventType().getName().equals("dev.requestarena." + name))
			.toList();
	}

	@Test
	void routesAreBoundedAStoppedOneKeepsItsNameAndCountingMakesNoGarbage() {
		try (var own = new RunningApplication(WatchedApplication.class, GUARDED).start()) {
			MeterRegistry meters = own.bean(MeterRegistry.class);
			ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
			for (GuardListener listener : List.of(own.bean(GuardRoutes.class), own.bean(GuardMeters.class))) {
				for (int i = 1; i <= 5; i++) {
					listener.ended("GET", "/" + i, i);
				}
				long before = thread.getCurrentThreadAllocatedBytes();
				for (int i = 0; i < 10_000; i++) {
					listener.ended("GET", "/1", 1);
				}
				assertThat(thread.getCurrentThreadAllocatedBytes() - before).isLessThan(10_000);
			}
			assertThat(meters.get("arena.guard.route.allocated").summaries()).hasSize(4);
			for (int i = 5; i <= 9; i++) {
				WatchedApplication.reportStop(own, "/" + i, true, Activity.ROWS);
			}
			assertThat(meters.get("arena.guard.route.stops").counters()).hasSize(4);
			JsonPath guard = read(own);
			assertThat(guard.getList("routes.route")).containsExactly("OTHER", "GET /3", "GET /2", "GET /1");
			assertThat(guard.getList("routes.totalBytes")).containsExactly(9, 3, 2, 10_001);
			assertThat(guard.getList("stops.route")).containsExactly("OTHER", "GET /5", "GET /6", "GET /7");
		}
	}

}
