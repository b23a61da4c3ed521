package dev.requestarena.web;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import dev.requestarena.support.RunningApplication;

import static dev.requestarena.web.BodyHandlers.orders;
import static dev.requestarena.web.BodyHandlers.post;
import static dev.requestarena.web.BodyHandlers.send;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

class BodyLimitsTest {

	private static final String EMPTIES = "[" + "{},".repeat(50_000) + "{}]";

	@RegisterExtension
	static RunningApplication app = BodyHandlers.application("arena.heap.limit=10MB", "arena.request.max-body-size=8MB",
			"arena.admission.max-wait=2s", "springdoc.api-docs.enabled=false");

	@AfterEach
	void nothingLeaks() {
		BodyHandlers.assertSettles(app);
	}

	private static HeapStatistics heap() {
		return app.bean(ArenaMonitor.class).heap().orElseThrow();
	}

	@Test
	void bodiesQueueForTheHeapAndSmallOnesPass() {
		// The client's first call can take longer than a body may wait.
		app.given().get("/actuator/health").jsonPath().getMap("components");
		Semaphore gate = app.bean(BodyHandlers.class).gate;
		byte[] body = EMPTIES.getBytes(StandardCharsets.UTF_8);
		var first = send(app, "/tree?gated=true", body, false, "application/json");
		Scenarios.eventually(() -> assertThat(gate.hasQueuedThreads()).isTrue());
		HttpResponse<String> refused = post(app, "/tree", EMPTIES);
		assertThat(refused.body()).contains("\"status\":503", "arena.heap.limit");
		assertThat(refused.headers().firstValue("Retry-After")).isPresent();

		var second = send(app, "/tree", body, true, "application/json");
		Scenarios.eventually(() -> assertThat(heap().queued()).isOne());
		assertThat(send(app, "/tree", "[1]".getBytes(StandardCharsets.UTF_8), true, "application/json").join().body())
			.isEqualTo("1");
		assertThat(app.given().get("/actuator/health").jsonPath().getMap("components.arena.details"))
			.containsEntry("pressure", "high")
			.containsEntry("heapQueued", 1);
		gate.release();
		assertThat(List.of(first.join().body(), second.join().body())).containsOnly("50001");
		assertThat(app.given().get("/actuator/arena/heap").jsonPath().getLong("peakBytes")).isBetween(4L << 20,
				10L << 20);
		assertThat(app.given().get("/actuator/prometheus").asString()).contains("arena_heap_limit_bytes 1.048576E7",
				"arena_heap_queued ", "arena_heap_requests_total{outcome=\"not_admitted\"} 1.0");
	}

	@ParameterizedTest
	@ValueSource(strings = { "/tree", "/list", "/string", "/array" })
	void aBodyThatCouldNeverFitIsA413(String path) {
		assertThat(post(app, path, "[" + "{},".repeat(2_000_000) + "{}]").body()).contains("\"status\":413",
				"arena.heap.limit");
	}

	@Test
	void anUnchangedHandlerAnswersAsWithNoLimit() {
		assertThat(post(app, "/list", orders(5000)).body()).isEqualTo(orders(5000));
		assertThat(send(app, "/list", orders(5000).getBytes(StandardCharsets.ISO_8859_1), true,
				"application/json;charset=ISO-8859-1")
			.join()
			.body()).isEqualTo(orders(5000));
		assertThat(post(app, "/list", orders(5000).substring(0, 100_000)).statusCode()).isEqualTo(400);
		assertThat(post(app, "/string", "é".repeat(100_000)).body()).isEqualTo("100000");
		assertThat(post(app, "/array", "é".repeat(100_000)).body()).isEqualTo("200000");
	}

	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void theCapIsExactHoweverTheBodyIsRead(boolean chunked) {
		String part = "--b\r\nContent-Disposition: form-data; name=\"a\"\r\n\r\n%s\r\n--b--\r\n";
		for (int length : new int[] { 20_000, 20_001 }) {
			byte[] text = ("é".repeat(10_000) + "x".repeat(length - 20_000)).getBytes(StandardCharsets.UTF_8);
			assertThat(Stream
				.of(send(app, "/capped/stream", text, chunked, "text/plain"),
						send(app, "/capped/reader", text, chunked, "text/plain"),
						send(app, "/capped/stream", text, chunked, "text/plain", "Filter-Reads", "yes"),
						send(app, "/capped/form", ("a=" + "x".repeat(length - 2)).getBytes(StandardCharsets.UTF_8),
								chunked, "application/x-www-form-urlencoded"),
						send(app, "/capped/form",
								part.replace("%s", "x".repeat(length + 2 - part.length()))
									.getBytes(StandardCharsets.UTF_8),
								chunked, "multipart/form-data; boundary=b"))
				.map((reply) -> reply.join().statusCode())).containsOnly((length == 20_000) ? 200 : 413);
		}
	}

	@Test
	void aHandlersCapReplacesTheApplications() {
		byte[] body = new byte[(8 << 20) + 1];
		assertThat(send(app, "/bytes", body, true, "a/b").join().body()).contains("\"status\":413",
				"arena.request.max-body-size");
		assertThat(send(app, "/roomy", body, false, "a/b").join().body()).isEqualTo("" + body.length);
	}

	@Test
	void aLengthThatIsKnownIsRefusedBeforeTheBodyComes() throws IOException {
		try (RawClient client = new RawClient(app.port())) {
			assertThat(client.head("POST /list", "Content-Type: application/json", "Content-Length: 9000000")
				.reply()
				.status()).isEqualTo(413);
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "half", "150%", "0", "-1MB", "1000GB" })
	void aBadHeapLimitStopsStartUp(String limit) {
		assertThatThrownBy(
				() -> BodyHandlers.application("arena.heap.limit=" + limit, "logging.level.root=off").start())
			.rootCause()
			.hasMessageContainingAll("arena.heap.limit is '" + limit + "'", "50%");
	}

}
