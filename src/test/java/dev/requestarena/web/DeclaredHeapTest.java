package dev.requestarena.web;

import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.multipart.MultipartFile;

import dev.requestarena.container.PmrString;
import dev.requestarena.container.PmrVector;
import dev.requestarena.support.RunningApplication;

import static dev.requestarena.web.BodyHandlers.post;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

class DeclaredHeapTest {

	private static final long MB = 1 << 20;

	private static final String WORDS = "[" + "\"a\",".repeat(10_000) + "\"a\"]";

	private static final String PART = "--b\r\nContent-Disposition: form-data; name=\"file\"; filename=\"f\"\r\n\r\n"
			+ WORDS + "\r\n--b--\r\n";

	@RegisterExtension
	static RunningApplication app = new RunningApplication(Handlers.class, "arena.heap.limit=10MB",
			"arena.total-limit=128MB", "server.shutdown=immediate", "spring.servlet.multipart.resolve-lazily=true");

	@AfterEach
	void nothingLeaks() {
		BodyHandlers.assertSettles(app);
	}

	private static HeapStatistics heap() {
		return app.bean(ArenaMonitor.class).heap().orElseThrow();
	}

	private static String send(RunningApplication to, String path, String body, boolean chunked, String type) {
		// A reply can arrive before its request has given its share back.
		BodyHandlers.assertSettles(to);
		return BodyHandlers.send(to, path, body.getBytes(StandardCharsets.UTF_8), chunked, type).join().body();
	}

	private static String needFor(String body) {
		return String.valueOf(MB + 30L * body.length());
	}

	@Test
	void handlersTakeTurns() {
		Semaphore gate = app.bean(Handlers.class).gate;
		var first = BodyHandlers.send(app, "/gated", new byte[0], false, "a/b");
		var second = BodyHandlers.send(app, "/gated", new byte[0], false, "a/b");
		Scenarios.eventually(() -> assertThat(List.of(heap().queued(), gate.getQueueLength())).containsOnly(1));
		gate.release(2);
		assertThat(List.of(first.join().body(), second.join().body())).containsOnly("" + 6 * MB);
	}

	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void theShareFollowsTheLengthHoweverTheBodyIsRead(boolean chunked) {
		assertThat(send(app, "/stream", WORDS, chunked, "a/b")).isEqualTo(needFor(WORDS) + WORDS);
		assertThat(send(app, "/vector", WORDS, chunked, "application/json")).isEqualTo(needFor(WORDS));
		assertThat(send(app, "/list", "[]", chunked, "application/json")).isEqualTo(needFor("[]"));
		assertThat(send(app, "/list", "", chunked, "application/json")).isEqualTo(needFor(""));
		assertThat(send(app, "/upload", PART, chunked, "multipart/form-data; boundary=b"))
			.isEqualTo(needFor(PART) + WORDS);
		assertThat(Long
			.parseLong(send(app, "/form", "a=" + "x".repeat(9998), chunked, "application/x-www-form-urlencoded")))
			.isBetween(MB + 300_000, MB + 300_030);
		assertThat(send(app, "/stream", WORDS.repeat(10), chunked, "a/b")).contains("\"status\":413",
				"arena.heap.limit");
	}

	@Test
	void anEstimatedBodyAddsToTheSameShare() {
		long before = heap().admitted();
		assertThat(Long.parseLong(post(app, "/list", WORDS).body()) - Long.parseLong(needFor(WORDS)))
			.isBetween(520_000L, MB);
		assertThat(heap().admitted()).isEqualTo(before + 1);
	}

	@Test
	void anAsynchronousHandlerTakesItsShareOnce() {
		assertThat(Scenarios.get(app, "/later").body()).isEqualTo("" + 6 * MB);
	}

	@Test
	void aSlowClientHoldsNoHeap() throws IOException {
		try (RawClient client = new RawClient(app.port())) {
			client.head("POST /stream", "Content-Type: a/b", "Content-Length: 200000").body(100_000);
			Scenarios.eventually(() -> assertThat(app.bean(ArenaMonitor.class).spool().memoryBytes()).isPositive());
			assertThat(heap().usedBytes()).isZero();
			assertThat(client.body(100_000).reply().status()).isEqualTo(200);
		}
	}

	@Test
	void aListBesideAContainerCountsAgainstTheLimit() {
		String body = "{\"text\":\"" + "x".repeat(1_000_000) + "\",\"list\":%s}";
		assertThat(post(app, "/mixed", body.replace("%s", "[]")).body()).isEqualTo("0");
		assertThat(Long.parseLong(post(app, "/mixed", body.replace("%s", WORDS)).body())).isBetween(520_000L, MB);
		HttpResponse<String> refused = post(app, "/mixed",
				body.replace("%s", "[" + "\"a\",".repeat(300_000) + "\"a\"]"));
		assertThat(refused.body()).contains("\"status\":413", "arena.heap.limit");
	}

	@Test
	void withNoLimitHalfTheHeapIsSharedAndNoBodyIsEstimated() {
		try (var unlimited = new RunningApplication(Handlers.class, "arena.total-limit=128MB",
				"server.shutdown=immediate")
			.start()) {
			assertThat(unlimited.bean(ArenaMonitor.class).heap().orElseThrow().limitBytes())
				.isEqualTo(Runtime.getRuntime().maxMemory() / 2);
			assertThat(send(unlimited, "/list", WORDS, true, "application/json")).isEqualTo(needFor(WORDS));
			assertThat(send(unlimited, "/upload", PART, true, "multipart/form-data; boundary=b"))
				.isEqualTo(needFor(PART) + WORDS);
			assertThat(post(unlimited, "/mixed", "{\"text\":\"x\",\"list\":" + WORDS + "}").body()).isEqualTo("0");
			BodyHandlers.assertSettles(unlimited);
		}
	}

	@Test
	void aNeedAboveTheLimitStopsStartUp() {
		assertThatThrownBy(
				() -> new RunningApplication(Handlers.class, "arena.heap.limit=5MB", "logging.level.root=off").start())
			.hasMessageContaining("above the heap limit of 5242880 bytes");
	}

	record Mixed(PmrString text, List<String> list) {
	}

	/** Each answers with how much of the heap limit is taken. */
	@SpringBootConfiguration(proxyBeanMethods = false)
	@EnableAutoConfiguration
	@RestController
	@RequestArena(heap = "1MB", heapPerBodyByte = "30")
	static class Handlers {

		final Semaphore gate = new Semaphore(0);

		private final ArenaMonitor monitor;

		Handlers(ArenaMonitor monitor) {
			this.monitor = monitor;
		}

		private String used() {
			return String.valueOf(this.monitor.heap().orElseThrow().usedBytes());
		}

		@PostMapping("/gated")
		@RequestArena(heap = "6MB")
		String gated() throws InterruptedException {
			return this.gate.tryAcquire(30, TimeUnit.SECONDS) ? used() : "never let through";
		}

		@GetMapping("/later")
		@RequestArena(heap = "6MB")
		Callable<String> later() {
			return this::used;
		}

		@PostMapping("/stream")
		@RequestArena(heap = "1MB", heapPerBodyByte = "30", reserve = "1MB")
		String stream(InputStream body) throws IOException {
			return used() + new String(body.readAllBytes(), StandardCharsets.UTF_8);
		}

		@PostMapping("/upload")
		String upload(@RequestParam MultipartFile file) throws IOException {
			return used() + new String(file.getBytes(), StandardCharsets.UTF_8);
		}

		@PostMapping("/form")
		String form(@RequestParam String a) {
			return used();
		}

		@PostMapping("/list")
		String list(@RequestBody(required = false) List<String> words) {
			return used();
		}

		@PostMapping("/vector")
		String vector(@RequestBody PmrVector<String> words) {
			return used();
		}

		@PostMapping("/mixed")
		@RequestArena
		String mixed(@RequestBody Mixed body) {
			return used();
		}

	}

}
