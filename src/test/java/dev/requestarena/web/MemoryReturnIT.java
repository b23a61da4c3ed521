package dev.requestarena.web;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import dev.requestarena.memory.ChunkPool;
import dev.requestarena.support.RunningApplication;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

/** In a JVM of its own, as it reads the size of the process. */
class MemoryReturnIT extends ScenarioTests {

	@RegisterExtension
	static RunningApplication app = Scenarios.application("spring.threads.virtual.enabled=true",
			"arena.total-limit=600MB", "arena.pool.idle-timeout=2s", "arena.drain.timeout=300ms");

	@Override
	RunningApplication app() {
		return app;
	}

	@Test
	@EnabledOnOs(OS.LINUX)
	void residentMemoryGoesBackAfterABurstAndTheIdleTimeout() throws IOException {
		ChunkPool pool = app.bean(ChunkPool.class);
		burst(1);
		pool.trim();
		long before = residentBytes();
		long peak = burst(16);
		Scenarios.eventually(() -> assertThat(pool.upstreamStatistics().heldBytes()).isZero());
		long after = residentBytes();
		System.out.printf("RSS: %d MB before, %d MB at the peak, %d MB after%n", before / MB, peak / MB, after / MB);
		assertThat(peak - after).isGreaterThanOrEqualTo(512 * MB * 9 / 10);
	}

	/**
	 * Has requests hold 32 MB each in small blocks, and returns the resident size then.
	 */
	private long burst(int requests) throws IOException {
		var replies = IntStream.range(0, requests).mapToObj((n) -> hold("/blocks/512", requests + "-" + n)).toList();
		long peak = residentBytes();
		this.probe.reset();
		assertThat(replies).allMatch((reply) -> reply.join().statusCode() == 200);
		return peak;
	}

	private static long residentBytes() throws IOException {
		try (Stream<String> lines = Files.lines(Path.of("/proc/self/status"))) {
			String line = lines.filter((text) -> text.startsWith("VmRSS:")).findFirst().orElseThrow();
			return Long.parseLong(line.replaceAll("\\D", "")) * 1024;
		}
	}

	@Test
	void retainedMemoryFollowsConcurrencyAndNotTheNumberOfVirtualThreads() throws Exception {
		ChunkPool pool = app.bean(ChunkPool.class);
		pool.trim();
		Callable<Long> client = () -> {
			long most = 0;
			try (RawClient connection = new RawClient(app.port())) {
				for (int i = 0; i < 2500; i++) {
					assertThat(connection.head("GET /thread").reply().body()).isEqualTo("virtual");
					most = Math.max(most, pool.upstreamStatistics().heldBytes());
				}
			}
			return most;
		};
		try (ExecutorService clients = Executors.newFixedThreadPool(4)) {
			for (Future<Long> most : clients.invokeAll(Collections.nCopies(4, client))) {
				// Each request takes a chunk of under 32 KB; all of them would be 200 MB.
				assertThat(most.get()).isBetween(20_000L, MB);
				System.out.printf("Retained: %d KB at most%n", most.get() / 1024);
			}
		}
	}

	@Test
	void idleChunksOfOneSizeMakeWayForAnother() {
		try (RunningApplication small = Scenarios.application().start()) {
			assertThat(Scenarios.get(small, "/blocks/900").statusCode()).isEqualTo(200);
			Scenarios.assertSettles(small);
			assertThat(small.bean(ChunkPool.class).poolStatistics().idleBytes()).isGreaterThan(50 * MB);
			assertThat(Scenarios.get(small, "/large/" + 60 * MB).body()).isEqualTo("intact");
		}
	}

	@ParameterizedTest
	@CsvSource({ "/take/9000000,Content-Length: 1000000", "/take/9000000,Transfer-Encoding: chunked",
			"/async/callable?bytes=9000000,Content-Length: 1000000",
			"/async/callable?bytes=9000000,Transfer-Encoding: chunked", "/end/error,Content-Length: 1000000" })
	void drainingGivesUpOnASilentClient(String path, String framing) throws IOException {
		try (RawClient client = new RawClient(app.port())) {
			assertThat(client.head("POST " + path, framing).text("1\r\na\r\n1").reply().status()).isIn(413, 422);
			assertThat(client.isClosedByServer()).isTrue();
		}
	}

	@Test
	void shutdownLetsRequestsFinishAndThenFreesEverything() throws InterruptedException {
		try (RunningApplication closing = Scenarios.application("server.shutdown=graceful").start()) {
			Probe handlers = closing.bean(Probe.class);
			ChunkPool pool = closing.bean(ChunkPool.class);
			Scenarios.get(closing, "/threads/lease?gate=forgotten");
			var running = Scenarios.send(closing, "/async/callable?gate=work");
			handlers.awaitNote("work reached");
			int port = closing.port();
			Thread shutdown = Thread.ofPlatform().start(closing::close);
			Scenarios.eventually(() -> assertThatIOException().isThrownBy(() -> new RawClient(port).close()));
			handlers.open("work");
			assertThat(running.join().body()).isEqualTo("intact");
			shutdown.join();
			assertThat(pool.upstreamStatistics().heldBytes()).isZero();
			handlers.open("forgotten");
			assertThat(handlers.awaitNote("lease")).isEqualTo(IllegalStateException.class);
		}
	}

}
