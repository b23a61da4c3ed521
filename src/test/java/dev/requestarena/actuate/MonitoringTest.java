package dev.requestarena.actuate;

import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;

import dev.requestarena.memory.ChunkPool;
import dev.requestarena.support.RunningApplication;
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

class MonitoringTest {

	private static final long MB = 1 << 20;

	@RegisterExtension
	static RunningApplication app = new RunningApplication(WatchedApplication.class, "arena.total-limit=8MB",
			"arena.request.limit=4MB", "arena.admission.max-wait=60s", "arena.monitoring.max-listed-requests=2",
			"management.endpoints.web.exposure.include=arena,health,prometheus",
			"management.endpoint.health.show-details=always");

	private static JsonPath read(String path) {
		return app.given().get("/actuator/" + path).then().statusCode(200).extract().jsonPath();
	}

	private static void awaitActive(long count) {
		await().atMost(Duration.ofMinutes(1)).until(() -> read("arena/requests").getLong("active") == count);
	}

	@Test
	void liveRequestsAreListedLargestFirstByTemplateWithNoPathOrQuery() {
		try (ExecutorService clients = Executors.newVirtualThreadPerTaskExecutor()) {
			for (long bytes : new long[] { 77, 3_333_333, 1111 }) {
				clients.execute(() -> app.given().get("/hold/" + bytes + "?token=secret"));
			}
			await().atMost(Duration.ofMinutes(1)).until(() -> read("arena/requests").getLong("usedBytes") == 3_334_521);
			List<Map<String, Object>> live = read("arena/requests").getList("live");
			assertThat(live).hasSize(2);
			assertThat(live.getFirst())
				.containsAllEntriesOf(
						Map.of("route", "GET /hold/{bytes}", "usedBytes", 3_333_333, "limitBytes", 4 << 20))
				.containsKey("ageMillis");
			assertThat(live.getLast()).containsEntry("heldBytes", 16_384);
			assertThat(
					app.given().get("/actuator/arena").asString() + app.given().get("/actuator/prometheus").asString())
				.doesNotContain("secret", "/hold/77");
			app.bean(WatchedApplication.class).permits.release(3);
		}
		awaitActive(0);
	}

	@Test
	void aQueueShowsInAdmissionAndAsPressureWhileHealthStaysUp() {
		assertThat(read("health").getString("components.arena.details.pressure")).isEqualTo("normal");
		try (ExecutorService clients = Executors.newVirtualThreadPerTaskExecutor()) {
			IntStream.range(0, 4).forEach((_) -> clients.execute(() -> app.given().get("/reserve")));
			await().atMost(Duration.ofMinutes(1)).until(() -> read("arena/admission").getInt("queued") == 3);
			assertThat(read("arena/admission").getList("queue.reservedBytes")).containsExactly(4 << 20, 4 << 20);
			assertThat(read("health").getMap("components.arena")).isEqualTo(
					Map.of("status", "UP", "details", Map.of("pressure", "high", "usedPercent", 50, "queued", 3)));
			assertThat(read("health/liveness").getString("status")).isEqualTo("UP");
			assertThat(app.given().get("/actuator/prometheus").asString()).contains("arena_admission_queued 3.0",
					"arena_pool_usage_ratio 0.5", "arena_pool_memory_bytes{state=\"reserved\"} 4194304.0");
			app.bean(WatchedApplication.class).permits.release(4);
		}
		awaitActive(0);
	}

	@Test
	void aRouteIsReportedAlikeByTheEndpointTheMetersAndTheFlightRecorder(@TempDir Path folder) throws IOException {
		try (Recording recording = new Recording()) {
			recording.start();
			app.given().get("/other/100").then().statusCode(200);
			app.given().get("/other/" + MB).then().statusCode(200);
			app.given().get("/other/" + 5 * MB).then().statusCode(413);
			awaitActive(0);
			recording.dump(folder.resolve("arena.jfr"));
		}
		Map<String, Object> route = read("arena/routes").getMap("'GET /other/{bytes}'");
		assertThat(route).containsEntry("count", 3)
			.containsEntry("usedBytes", Map.of("p50", 104, "p99", 1 << 20, "max", 1 << 20))
			.containsEntry("refused", Map.of("overLimit", 1, "poolFull", 0))
			.containsEntry("recommendedLimitBytes", 8 << 20);
		System.gc();
		assertThat(app.given().get("/actuator/prometheus").asString()).contains(
				"arena_route_used_bytes_sum{method=\"GET\",uri=\"/other/{bytes}\"} 1048676.0",
				"arena_route_held_bytes_bucket{method=\"GET\",uri=\"/other/{bytes}\",le=\"16384.0\"} 2",
				"arena_route_refused_total{method=\"GET\",reason=\"over_limit\",uri=\"/other/{bytes}\"} 1.0",
				"arena_requests_refused_total{reason=\"over_limit\"} 1.0", "arena_upstream_limit_bytes 8388608.0");
		List<RecordedEvent> events = RecordingFile.readAllEvents(folder.resolve("arena.jfr"));
		assertThat(events).filteredOn((event) -> event.getEventType().getName().equals("dev.requestarena.Release"))
			.extracting((event) -> event.getLong("usedBytes"))
			.containsExactlyInAnyOrder(100L, MB, 0L);
		assertThat(events).filteredOn((event) -> event.getEventType().getName().equals("dev.requestarena.Refusal"))
			.extracting((event) -> tuple(event.getString("route"), event.getString("reason"),
					event.getLong("requestedBytes")))
			.containsExactly(tuple("GET /other/{bytes}", "OVER_LIMIT", 5 * MB));
	}

	@Test
	void theSpoolIsReportedAlikeByTheEndpointAndTheMeters() throws IOException {
		// Twelve blocks of 32 KB fit in half of the headroom.
		int inMemory = 384 << 10;
		int onDisk = (1 << 20) - inMemory;
		try (Socket client = WatchedApplication.startUpload(app.port())) {
			await().untilAsserted(() -> assertThat(read("arena").getMap("spool")).isEqualTo(Map.of("limitBytes",
					1 << 30, "memoryBytes", inMemory, "fileBytes", onDisk, "bodies", 1, "received", 0, "streamed", 0)));
			assertThat(app.given().get("/actuator/prometheus").asString()).contains("arena_spool_active 1.0",
					"arena_spool_held_bytes{place=\"memory\"} " + inMemory,
					"arena_spool_held_bytes{place=\"disk\"} " + onDisk, "arena_spool_limit_bytes 1.073741824E9");
			client.getOutputStream().write(new byte[1 << 20]);
			awaitActive(0);
		}
		assertThat(read("arena/spool").getMap(""))
			.containsAllEntriesOf(Map.of("memoryBytes", 0, "fileBytes", 0, "bodies", 0, "received", 1));
		assertThat(app.given().get("/actuator/prometheus").asString()).contains(
				"arena_spool_bodies_total{outcome=\"received\"} 1.0",
				"arena_spool_bodies_total{outcome=\"streamed\"} 0.0");
	}

	@Test
	void trimmingIsOffUnlessTheOperatorAllowsIt() {
		app.given().contentType("application/json").post("/actuator/arena").then().statusCode(405);
		try (var allowed = new RunningApplication(WatchedApplication.class,
				"management.endpoints.web.exposure.include=arena", "management.endpoint.arena.access=unrestricted")
			.start()) {
			allowed.given().get("/take/" + MB);
			await().until(() -> allowed.bean(ChunkPool.class).poolStatistics().idleBytes() == MB);
			assertThat(allowed.given()
				.contentType("application/json")
				.post("/actuator/arena")
				.jsonPath()
				.getLong("freedBytes")).isEqualTo(MB);
			assertThat(allowed.bean(ChunkPool.class).upstreamStatistics().heldBytes()).isZero();
		}
	}

}
