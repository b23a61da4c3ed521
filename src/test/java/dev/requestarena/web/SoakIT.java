package dev.requestarena.web;

import java.io.EOFException;
import java.io.IOException;
import java.net.SocketException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import dev.requestarena.memory.ChunkPool;
import dev.requestarena.memory.MemoryResources;
import dev.requestarena.support.Collector;
import dev.requestarena.support.RunningApplication;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Mixes every ending on a pool that is too small for the load. The system properties
 * {@code soak.requests}, {@code soak.seed} and {@code soak.virtual} shape the run.
 */
class SoakIT extends ScenarioTests {

	private static final int CLIENTS = 16;

	/** Uploads at once on one HTTP/2 connection. */
	private static final int STREAMS = 4;

	@RegisterExtension
	static RunningApplication app = Scenarios.application("arena.admission.max-wait=20ms",
			"arena.admission.upload-timeout=50ms", "arena.pool.idle-timeout=200ms", "arena.request.task-grace=200ms",
			"spring.main.sources=" + SoakUploads.class.getName(), "server.http2.enabled=true",
			"spring.threads.virtual.enabled=" + Boolean.getBoolean("soak.virtual"));

	private final Map<String, LongAdder> outcomes = new ConcurrentHashMap<>();

	private final Queue<String> surprises = new ConcurrentLinkedQueue<>();

	/** Sampled whenever an upload is all but sent. */
	private final LongAccumulator mostOnDisk = new LongAccumulator(Math::max, 0);

	@Override
	RunningApplication app() {
		return app;
	}

	@Test
	void noRequestSeesForeignBytesAndEveryCounterReturnsToZero() throws Exception {
		int requests = Integer.getInteger("soak.requests", 3200);
		SplittableRandom seeds = new SplittableRandom(Long.getLong("soak.seed", 1));
		try (ExecutorService clients = Executors.newFixedThreadPool(CLIENTS)) {
			for (Future<Void> client : clients
				.invokeAll(Stream.generate(() -> client(seeds.split(), requests / CLIENTS)).limit(CLIENTS).toList())) {
				client.get();
			}
		}
		Collector.collectUntil(() -> {
			assertThat(this.monitor.statistics().active()).isZero();
			assertThat(this.monitor.outsideRequests().heldBytes()).isZero();
		});
		Scenarios.assertSettles(app);
		ChunkPool pool = app.bean(ChunkPool.class);
		Scenarios.eventually(() -> assertThat(pool.upstreamStatistics().heldBytes()).isZero());
		System.out.printf("Outcomes: %s%nBlocks checked: %s%nMost on disk: %s%n%s%n%s%n%s%n%s%n%s%n",
				new TreeMap<>(this.outcomes), this.probe.blocks, this.mostOnDisk, this.monitor.statistics(),
				this.monitor.admission(), this.monitor.spool(), pool.upstreamStatistics(),
				MemoryResources.leakStatistics());
		assertThat(this.surprises).isEmpty();
		assertThat(pool.upstreamStatistics().peakHeldBytes()).isLessThanOrEqualTo(pool.limitBytes());
		assertThat(pool.statistics().deallocations()).isEqualTo(pool.statistics().allocations());
		assertThat(this.outcomes).containsKeys("200", "413", "422", "500", "503", "aborted", "hung up");
		assertThat(this.outcomes).containsKeys("plain 200", "chunked 200", "stalled 200", "multiplexed 200");
		assertThat(this.mostOnDisk.get()).isPositive();
		assertThat(SpoolTest.descriptors()).isEmpty();
		assertThat(this.monitor.statistics().refusedPoolFull()).isPositive();
	}

	private Callable<Void> client(SplittableRandom random, int requests) {
		return () -> {
			RawClient connection = new RawClient(app.port());
			for (int i = 0; i < requests; i++) {
				int draw = random.nextInt(100);
				if (draw == 0 && i + STREAMS <= requests) {
					multiplex(random);
					i += STREAMS - 1;
				}
				else if (!((draw < 10) ? upload(connection, random) : play(Ending.pick(random), connection, random))) {
					connection.close();
					connection = new RawClient(app.port());
				}
			}
			connection.close();
			return null;
		};
	}

	/** Sends one request, and tells whether the connection can take another. */
	private boolean play(Ending ending, RawClient connection, SplittableRandom random) throws IOException {
		String request = ending.request().replace("SIZE", Long.toString(1 + random.nextLong(1L << random.nextInt(18))));
		connection.head(request, "Content-Length: " + ending.length(),
				random.nextBoolean() ? "Filter-Bytes: " + random.nextInt(1, 30_000) : "Filter-None: 0");
		if (ending.outcomes().equals("hung up")) {
			connection.body(ending.length() / 2);
			LockSupport.parkNanos(random.nextLong((ending.weight() == 1) ? 300_000_000 : 3_000_000));
			count("hung up");
			return false;
		}
		String outcome;
		boolean keepAlive = false;
		try {
			RawClient.Reply reply = connection.body(ending.length()).reply();
			outcome = Integer.toString(reply.status());
			keepAlive = reply.keepAlive();
		}
		catch (EOFException | SocketException ex) {
			outcome = "aborted";
		}
		// The pool may be full at any time, and that may strike an error page too.
		if (!(ending.outcomes() + " 503").contains(outcome)) {
			this.surprises.add(request + " ended with " + outcome);
		}
		count(outcome);
		return keepAlive;
	}

	/**
	 * Sends a body in two parts, and tells whether the connection can take another. Some
	 * clients stall in between, a few for long enough to lose their place, and some hang
	 * up.
	 */
	private boolean upload(RawClient connection, SplittableRandom random) throws IOException {
		SoakUploads.Upload upload = SoakUploads.pick(random);
		String text = upload.text();
		boolean chunked = random.nextBoolean();
		boolean stalls = random.nextInt(4) == 0;
		UnaryOperator<String> framed = (part) -> chunked ? "%x\r\n%s\r\n".formatted(part.length(), part) : part;
		connection.head("POST " + upload.path(), "Content-Type: application/json",
				chunked ? "Transfer-Encoding: chunked" : "Content-Length: " + text.length());
		int sent = text.length() - text.length() / 20;
		connection.text(framed.apply(text.substring(0, sent)));
		if (stalls) {
			LockSupport.parkNanos((random.nextInt(20) == 0) ? 1_400_000_000 : random.nextLong(100_000_000));
		}
		this.mostOnDisk.accumulate(this.monitor.spool().fileBytes());
		if (stalls && random.nextInt(3) == 0) {
			count("stalled, hung up");
			return false;
		}
		RawClient.Reply reply = connection.text(framed.apply(text.substring(sent)) + framed.apply("")).reply();
		check(stalls ? "stalled" : chunked ? "chunked" : "plain", upload, reply.status(), reply.body());
		return reply.keepAlive();
	}

	private void multiplex(SplittableRandom random) throws IOException, InterruptedException {
		try (HttpClient client = HttpClient.newHttpClient()) {
			// A request with no body upgrades the connection.
			client.send(HttpRequest.newBuilder(app.uri("/nothing")).build(), HttpResponse.BodyHandlers.discarding());
			Stream.generate(() -> SoakUploads.pick(random))
				.limit(STREAMS)
				.map((upload) -> send(client, upload))
				.toList()
				.forEach(CompletableFuture::join);
		}
	}

	private CompletableFuture<Void> send(HttpClient client, SoakUploads.Upload upload) {
		HttpRequest request = HttpRequest.newBuilder(app.uri(upload.path()))
			.timeout(Duration.ofSeconds(60))
			.header("Content-Type", "application/json")
			.POST(HttpRequest.BodyPublishers.ofString(upload.text()))
			.build();
		return client.sendAsync(request, HttpResponse.BodyHandlers.ofString())
			.thenAccept((reply) -> check((reply.version() == HttpClient.Version.HTTP_2) ? "multiplexed" : "plain",
					upload, reply.statusCode(), reply.body()));
	}

	private void check(String how, SoakUploads.Upload upload, int status, String reply) {
		if (status != 503 && !(status == 200 && reply.equals(Long.toString(upload.answer())))) {
			this.surprises.add("%s %d bytes to %s ended with %d %s".formatted(how, upload.text().length(),
					upload.path(), status, reply));
		}
		count(how + " " + status);
	}

	private void count(String outcome) {
		this.outcomes.computeIfAbsent(outcome, (_) -> new LongAdder()).increment();
	}

	/**
	 * The slow endings have a weight of 1, so that they do not set the pace. Tomcat may
	 * close the connection of an abandoned request that it times out.
	 */
	private record Ending(int weight, String request, int length, String outcomes) {

		private static final List<Ending> ALL = Stream.of(new Ending(300, "GET /take/SIZE", 0, "200"),
				new Ending(20, "GET /nothing", 0, "200"), new Ending(20, "GET /leave", 0, "200"),
				new Ending(20, "GET /scoped", 0, "200"), new Ending(20, "GET /end/forward", 0, "200"),
				new Ending(20, "GET /end/include", 0, "200"), new Ending(10, "GET /end/forward-reserving", 0, "200"),
				new Ending(10, "GET /end/throw", 0, "500"), new Ending(20, "POST /end/error", 100_000, "422"),
				new Ending(20, "POST /end/status", 100_000, "422"), new Ending(20, "POST /wrapped", 200_000, "413"),
				new Ending(10, "GET /cut/30000", 0, "aborted"), new Ending(2, "GET /large/20000000", 0, "200"),
				new Ending(4, "GET /reserve/all?gate=pause", 0, "200"),
				new Ending(3, "GET /large/6600000?gate=pause", 0, "200"),
				new Ending(20, "GET /reserve/40?bytes=SIZE", 0, "200"),
				new Ending(20, "POST /reserve/body", 50_000, "200"),
				new Ending(40, "GET /async/callable?bytes=SIZE", 0, "200"),
				new Ending(10, "POST /async/callable?bytes=9000000", 200_000, "413"),
				new Ending(20, "GET /async/task?bytes=SIZE", 0, "200"),
				new Ending(20, "GET /async/future?bytes=SIZE", 0, "200"),
				new Ending(20, "GET /async/annotated?bytes=SIZE", 0, "200"),
				new Ending(20, "GET /async/deferred?bytes=SIZE", 0, "200"),
				new Ending(20, "GET /async/stream?bytes=SIZE", 0, "200"),
				new Ending(10, "GET /async/stream?preamble=30000&bytes=9000000", 0, "aborted"),
				new Ending(20, "GET /async/events?bytes=SIZE", 0, "200 aborted"),
				new Ending(20, "GET /async/twice", 0, "200"), new Ending(20, "GET /async/raw", 0, "200"),
				new Ending(10, "GET /async/failing/throw", 0, "500"),
				new Ending(10, "GET /async/failing/error", 0, "410"), new Ending(5, "GET /async/rejected", 0, "500"),
				new Ending(1, "GET /async/queued", 0, "503"), new Ending(1, "GET /threads/abandoned", 0, "500 aborted"),
				new Ending(1, "GET /async/racing", 0, "200"), new Ending(1, "GET /async/racing", 0, "hung up"),
				new Ending(3, "GET /threads/fan-out", 0, "200"), new Ending(20, "GET /threads/lease", 0, "200"),
				new Ending(10, "GET /threads/decorated", 0, "200"), new Ending(10, "GET /threads/undeclared", 0, "200"),
				new Ending(10, "GET /outliving/join/annotated?bytes=SIZE", 0, "200"),
				new Ending(10, "GET /outliving/join/supplied?bytes=SIZE", 0, "200"),
				new Ending(1, "GET /outliving/join/parallel?bytes=4000000", 0, "200"),
				new Ending(10, "GET /outliving/forget/task?pass=true", 0, "200"),
				new Ending(2, "GET /outliving/lease", 0, "200"), new Ending(3, "GET /outliving/removed", 0, "413"),
				new Ending(5, "GET /outliving/field/1", 0, "200 500"), new Ending(10, "POST /missing", 100_000, "404"),
				new Ending(10, "POST /count", 20_000, "hung up"),
				new Ending(1, "POST /reserve/body", 20_000, "hung up"),
				new Ending(10, "POST /wrapped", 20_000, "hung up"), new Ending(2, "GET /download", 0, "hung up"),
				new Ending(2, "GET /async/stream?preamble=64000000", 0, "hung up"),
				new Ending(10, "GET /async/events", 0, "hung up"), new Ending(10, "GET /async/callable", 0, "hung up"))
			.flatMap((ending) -> Collections.nCopies(ending.weight(), ending).stream())
			.toList();

		static Ending pick(SplittableRandom random) {
			return ALL.get(random.nextInt(ALL.size()));
		}

	}

}
