package dev.requestarena.web;

import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.function.Supplier;
import java.util.stream.Stream;

import jdk.jfr.consumer.RecordingStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.web.server.context.WebServerApplicationContext;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;

import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.PmrVector;
import dev.requestarena.memory.ChunkPool;
import dev.requestarena.memory.ChunkPoolStatistics;
import dev.requestarena.support.RunningApplication;

import static org.assertj.core.api.Assertions.assertThat;

/** No client holds memory, or a place in a queue, for bytes that it is not sending. */
class FairAdmissionTest {

	private static final int MB = 1 << 20;

	private static final String JSON = "application/json";

	private static final byte[] SMALL = ("[" + "1,".repeat(9999) + "1]").getBytes(StandardCharsets.UTF_8);

	@RegisterExtension
	static RunningApplication app = FairHandlers.application("arena.total-limit=64MB", "fair.reserve=40MB");

	@BeforeAll
	static void runsOnTheExpectedServer() {
		assertThat(((WebServerApplicationContext) app.context()).getWebServer().getClass().getSimpleName())
			.startsWith(System.getProperty("expected.server", "Tomcat"));
	}

	@AfterEach
	void nothingLeaks() {
		meet(app, 0);
		BodyHandlers.assertSettles(app);
	}

	private static ArenaMonitor monitor(RunningApplication app) {
		return app.bean(ArenaMonitor.class);
	}

	private static CountDownLatch meet(RunningApplication app, int count) {
		CountDownLatch meeting = new CountDownLatch(count);
		app.bean(FairHandlers.class).meeting = meeting;
		return meeting;
	}

	static byte[] noise(int length) {
		byte[] bytes = new byte[length];
		new Random(length).nextBytes(bytes);
		return bytes;
	}

	private static List<String> bodiesOf(int count, Supplier<CompletableFuture<HttpResponse<String>>> request) {
		return Stream.generate(request).limit(count).toList().stream().map((reply) -> reply.join().body()).toList();
	}

	@ParameterizedTest
	@CsvSource({ "/numbers, 0", "/bytes, 0", "/bytes, 100000" })
	void aClientThatOnlyDeclaresABodyHoldsNoMoreThanItHasSent(String path, int sent) throws IOException {
		try (RawClient slow = new RawClient(app.port())) {
			slow.head("POST " + path, "Content-Type: " + JSON, "Content-Length: " + 60 * MB).body(sent);
			Scenarios.eventually(() -> assertThat(monitor(app).spool().memoryBytes()).isGreaterThanOrEqualTo(sent));
			assertThat(bodiesOf(5, () -> BodyHandlers.send(app, "/numbers", SMALL, false, JSON))).containsOnly("10000");
			Scenarios.eventually(() -> {
				ChunkPoolStatistics pool = app.bean(ChunkPool.class).poolStatistics();
				assertThat(pool.inUseBytes() + pool.reservedBytes()).isLessThanOrEqualTo(sent + 32 * 1024);
			});
		}
	}

	@Test
	void stalledStreamsGiveWayToThoseWhoWaitAndCanStillFinish() throws IOException {
		long lapsed = monitor(app).admission().lapsed();
		List<RawClient> stalled = new ArrayList<>();
		try {
			for (int i = 0; i < 15; i++) {
				stalled.add(new RawClient(app.port()).head("POST /stream", "Content-Length: " + 29 * MB).body(10));
			}
			Scenarios.eventually(() -> assertThat(monitor(app).admission().grantedBytes()).isGreaterThan(50L * MB));
			// One after another, they would hold it up for longer than it may wait.
			assertThat(BodyHandlers.send(app, "/numbers", SMALL, false, JSON).join().body()).isEqualTo("10000");
			assertThat(monitor(app).admission().lapsed()).isGreaterThan(lapsed);
			for (RawClient client : List.of(stalled.getFirst(), stalled.getLast())) {
				assertThat(client.body(29 * MB - 10).reply().body())
					.isEqualTo("" + FairHandlers.checksum(new byte[29 * MB]));
			}
		}
		finally {
			for (RawClient client : stalled) {
				client.close();
			}
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "/bytes", "/stream" })
	void largeUploadsOnOneHttp2ConnectionAllSucceed(String path) throws Exception {
		byte[] body = noise(6 * MB);
		try (var small = FairHandlers.application("arena.total-limit=16MB").start();
				HttpClient client = HttpClient.newHttpClient()) {
			client.send(HttpRequest.newBuilder(small.uri("/ping")).build(), HttpResponse.BodyHandlers.discarding());
			HttpRequest upload = HttpRequest.newBuilder(small.uri(path))
				.timeout(Duration.ofSeconds(30))
				.header("Content-Type", "a/b")
				.POST(HttpRequest.BodyPublishers.ofByteArray(body))
				.build();
			var replies = Stream.generate(() -> client.sendAsync(upload, HttpResponse.BodyHandlers.ofString()))
				.limit(4)
				.toList();
			assertThat(replies).allSatisfy((reply) -> {
				assertThat(reply.join().version()).isEqualTo(HttpClient.Version.HTTP_2);
				assertThat(reply.join().body()).isEqualTo("" + FairHandlers.checksum(body));
			});
			BodyHandlers.assertSettles(small);
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "/numbers", "/stream" })
	void smallChunkedBodiesRunTogether(String path) {
		meet(app, 14);
		assertThat(bodiesOf(14, () -> BodyHandlers.send(app, path, SMALL, true, JSON)))
			.containsOnly(path.equals("/numbers") ? "10000" : "" + FairHandlers.checksum(SMALL));
	}

	@Test
	void anEventStreamKeepsOnlyWhatItsBodyTook() {
		var reply = BodyHandlers.send(app, "/events", SMALL, true, JSON);
		List<SseEmitter> streams = app.bean(FairHandlers.class).streams;
		Scenarios.eventually(() -> assertThat(streams).hasSize(1));
		assertThat(app.bean(ChunkPool.class).poolStatistics().reservedBytes()).isZero();
		assertThat(monitor(app).admission().grantedBytes()).isLessThan(MB / 2);
		assertThat(monitor(app).spool().bodies()).isZero();
		streams.removeFirst().complete();
		assertThat(reply.join().body()).contains("10000");
	}

	@Test
	void whatAHandlerAllocatesTeachesItsRouteNothing() {
		assertThat(BodyHandlers.send(app, "/numbers?extra=" + 30 * MB, SMALL, false, JSON).join().body())
			.isEqualTo("10000");
		BodyHandlers.assertSettles(app);
		assertThat(monitor(app).bytesPerBodyByte().get("POST /numbers")).isLessThan(5);
	}

	@ParameterizedTest
	@ValueSource(strings = { "/numbers", "/stream" })
	void aReservationThatCouldNeverBeMetIsCutAndCausesNoCollection(String path) throws Exception {
		List<String> causes = new CopyOnWriteArrayList<>();
		try (var cache = new PmrVector<>(ElementTypes.LONG,
				PolymorphicAllocator.of(app.bean(ArenaWebSupport.class).defaultResource()));
				RecordingStream events = new RecordingStream()) {
			cache.resize(20 * MB / Long.BYTES, 1L);
			events.enable("jdk.SystemGC");
			events.onEvent("jdk.SystemGC", (event) -> causes.add(event.toString()));
			events.startAsync();
			assertThat(BodyHandlers.send(app, path, SMALL, true, JSON).join().statusCode()).isEqualTo(200);
			events.stop();
		}
		assertThat(causes).isEmpty();
	}

	@Test
	void whenTheTotalRunsOutAsManyFinishAsFit() {
		meet(app, 8);
		assertThat(bodiesOf(8, () -> Scenarios.send(app, "/grow?megabytes=10"))).filteredOn("grown"::equals)
			.hasSizeGreaterThanOrEqualTo(6);
	}

	@Test
	void aRequestThatAFilterRefusesIsNeverReceived() throws IOException {
		SpoolStatistics before = monitor(app).spool();
		try (RawClient client = new RawClient(app.port())) {
			assertThat(client
				.head("POST /numbers", "Forbidden: yes", "Filter-Bytes: 100", "Content-Type: " + JSON,
						"Content-Length: " + MB)
				.body(50_000)
				.reply()
				.status()).isEqualTo(403);
			assertThat(monitor(app).spool()).isEqualTo(before);
		}
	}

	@Test
	void bodiesTakeTurnsEvenIfAFilterHasAllocatedFirst() {
		byte[] body = noise(15 * MB);
		assertThat(bodiesOf(8, () -> BodyHandlers.send(app, "/bytes", body, false, "a/b", "Filter-Bytes", "100")))
			.containsOnly("" + FairHandlers.checksum(body));
	}

	@ParameterizedTest
	@CsvSource({ "/servlet/reader, 300000", "/servlet/async, 300000", "/servlet/listener, 300000",
			"/servlet/listener, 10", "/servlet/form, 100000", "/forward, 300000" })
	void aBodyThatCameWhileItsRequestWaitedIsReadWholeInAnyWay(String path, int length) {
		CountDownLatch meeting = meet(app, 2);
		var holder = BodyHandlers.send(app, "/stream", new byte[15 * MB], false, "a/b");
		Scenarios.eventually(() -> assertThat(meeting.getCount()).isOne());
		long received = monitor(app).spool().received();
		boolean form = path.endsWith("form");
		String text = HexFormat.of().formatHex(noise(length / 2));
		byte[] value = text.getBytes(StandardCharsets.UTF_8);
		var reply = BodyHandlers.send(app, path, form ? ("a=" + text).getBytes(StandardCharsets.UTF_8) : value, true,
				form ? "application/x-www-form-urlencoded" : "text/plain");
		Scenarios.eventually(() -> assertThat(
				List.of((long) monitor(app).admission().queue().size(), monitor(app).spool().received() - received))
			.containsExactly(1L, form ? 0L : 1L));
		meeting.countDown();
		assertThat(holder.join().statusCode()).isEqualTo(200);
		assertThat(reply.join().body()).isEqualTo("" + FairHandlers.checksum(value));
	}

	@Test
	void theCapHoldsHoweverTheServletApiIsAskedForTheBody() {
		String part = "--b\r\nContent-Disposition: form-data; name=\"a\"; filename=\"a\"\r\n\r\n%s\r\n--b--\r\n";
		try (var capped = FairHandlers
			.application("fair.max-body-size=100KB", "spring.servlet.multipart.resolve-lazily=true")
			.start()) {
			for (int length : new int[] { 90_000, 150_000 }) {
				String text = "x".repeat(length);
				assertThat(Stream
					.of(BodyHandlers.send(capped, "/servlet/async", text.getBytes(StandardCharsets.UTF_8), true, "a/b"),
							BodyHandlers.send(capped, "/servlet/form", ("a=" + text).getBytes(StandardCharsets.UTF_8),
									true, "application/x-www-form-urlencoded"),
							BodyHandlers.send(capped, "/servlet/part",
									part.replace("%s", text).getBytes(StandardCharsets.UTF_8), true,
									"multipart/form-data; boundary=b"))
					.map((reply) -> reply.join().statusCode())).containsOnly((length < 100_000) ? 200 : 413);
			}
		}
	}

	@Test
	void aRouterFunctionsBodyIsHeldToTheHeapLimit() {
		try (var limited = FairHandlers.application("arena.heap.limit=10MB").start()) {
			CountDownLatch meeting = meet(limited, 2);
			byte[] body = ("[" + "{\"a\":1},".repeat(25_000) + "{}]").getBytes(StandardCharsets.UTF_8);
			var replies = Stream.generate(() -> BodyHandlers.send(limited, "/functional/n", body, false, JSON))
				.limit(2)
				.toList();
			Scenarios.eventually(() -> assertThat(monitor(limited).heap().orElseThrow().queued()).isOne());
			meeting.countDown();
			assertThat(replies).allMatch((reply) -> reply.join().body().equals("n25001"));
			assertThat(BodyHandlers.post(limited, "/functional/n", "[" + "{},".repeat(1_000_000) + "{}]").body())
				.contains("\"status\":413", "arena.heap.limit");
			assertThat(BodyHandlers.post(limited, "/functional/n", "[{},").statusCode()).isEqualTo(400);
			BodyHandlers.assertSettles(limited);
		}
	}

}
