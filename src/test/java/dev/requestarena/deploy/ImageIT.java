package dev.requestarena.deploy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import io.fabric8.kubernetes.api.model.Probe;
import io.fabric8.kubernetes.api.model.Quantity;
import io.fabric8.openshift.api.model.monitoring.v1.PrometheusRule;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import dev.requestarena.service.BenchmarkFile;

import static dev.requestarena.deploy.ServiceContainer.MB;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

class ImageIT {

	private static final Duration PATIENCE = Duration.ofSeconds(60);

	private static ServiceContainer shared;

	@BeforeAll
	static void start() throws IOException {
		ServiceContainer.assumeAnEngine();
		shared = new ServiceContainer(512 * MB, Map.of("ARENA_ADMISSION_MAXWAIT", "120s"));
	}

	@AfterAll
	static void stop() {
		if (shared != null) {
			shared.close();
		}
	}

	@Test
	void itRunsAsNonRootOnAReadOnlyRootWithItsMemorySplit() throws Exception {
		assertThat(shared.shell("while read -r line; do echo $line; done < /proc/1/status; echo > /app/file"))
			.contains("Name: java", "Uid: 10001", "Read-only file system");
		assertThat(shared.counter("upstream.limitBytes")).isBetween(160 * MB, 190 * MB);
		assertThat(shared.logs()).contains("512MB of memory").doesNotContain("restricted method");
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|',
			textBlock = """
					docs/examples/orders.csv        | state   | amount        | 4  | CA,4,373.74
					../shared/data/airports.csv     | state   | latitude      | 57 | AK,263,16130.92373029
					../shared/data/penguins_raw.csv | Species | Body Mass (g) | 3  | Adelie Penguin (Pygoscelis adeliae),152,558800
					../shared/data/population.csv   | Year    | Value         | 65 | 1990,265,55238908377
					""")
	void realFilesGiveTheReferenceAnswers(Path file, String by, String sum, int groups, String row) throws IOException {
		assumeTrue(Files.exists(file), file + " is absent");
		String reply = shared.service()
			.queryParams("by", by, "sum", sum)
			.contentType("text/csv")
			.body(Files.readAllBytes(file))
			.post("/v1/tables/aggregate")
			.then()
			.statusCode(200)
			.extract()
			.asString();
		assertThat(reply.lines()).hasSize(groups + 1).contains(row);
		awaitIdle(shared);
		assertThat(shared.counter("upstream.allocations")).isPositive();
	}

	@Test
	void thirtyTwoLargeSortsAtOnceAllSucceedWithin512Megabytes() throws Exception {
		byte[] file = BenchmarkFile.generate(BenchmarkFile.ROWS, 50_000, false);
		byte[] expected = digest(new ByteArrayInputStream(sortedByAmount(file)));
		HttpRequest request = HttpRequest.newBuilder(shared.uri("/v1/tables/sort?by=amount:num"))
			.timeout(Duration.ofMinutes(3))
			.POST(HttpRequest.BodyPublishers.fromPublisher(
					HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(file)), file.length))
			.build();
		try (HttpClient client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
				ExecutorService clients = Executors.newVirtualThreadPerTaskExecutor()) {
			Callable<byte[]> sort = () -> {
				HttpResponse<InputStream> response = client.send(request, HttpResponse.BodyHandlers.ofInputStream());
				byte[] digest = digest(response.body());
				assertThat(response.statusCode()).isEqualTo(200);
				return digest;
			};
			for (Future<byte[]> reply : clients.invokeAll(Stream.generate(() -> sort).limit(32).toList())) {
				assertThat(reply.get()).isEqualTo(expected);
			}
		}
		assertThat(shared.state().getOOMKilled()).isFalse();
		awaitIdle(shared);
		assertThat(shared.counter("upstream.peakBytes")).isBetween(22 * MB, shared.counter("upstream.limitBytes"));
	}

	@Test
	void aHeapOfThreeQuartersOfTheContainerStartsWithAWarningAndASmallTotal() throws IOException {
		try (var container = new ServiceContainer(512 * MB, Map.of("JDK_JAVA_OPTIONS", "-XX:MaxRAMPercentage=75"))) {
			assertThat(container.logs()).contains("WARN", "No room is left for arenas", "-Xmx");
			assertThat(container.counter("upstream.limitBytes")).isEqualTo(8 * MB);
			assertThat(container.service().body("k\na\na\n").post("/v1/tables/aggregate?by=k").asString())
				.isEqualTo("k,count\na,2\n");
		}
	}

	@Test
	void aRequestInProgressFinishesAfterSigterm() throws Exception {
		byte[] half = "a,1\n".repeat(250_000).getBytes(UTF_8);
		try (ServiceContainer container = new ServiceContainer(512 * MB, Map.of());
				Socket socket = connect(container.uri(""))) {
			OutputStream out = socket.getOutputStream();
			out.write(("POST /v1/tables/aggregate?by=k&sum=v HTTP/1.0\r\nContent-Length: " + (4 + 2 * half.length)
					+ "\r\n\r\nk,v\n")
				.getBytes(UTF_8));
			out.write(half);
			await().atMost(PATIENCE).until(() -> container.counter("requests.active") == 1);
			container.terminate();
			await().atMost(PATIENCE).until(() -> container.logs().contains("Commencing graceful shutdown"));
			out.write(half);
			assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8)).startsWith("HTTP/1.1 200")
				.endsWith("a,500000,500000\n");
			await().atMost(PATIENCE).until(() -> !container.state().getRunning());
			assertThat(container.state().getExitCodeLong()).as("the JVM's exit after SIGTERM").isEqualTo(128 + 15);
			assertThat(container.logs()).contains("Graceful shutdown complete");
		}
	}

	@ParameterizedTest
	@CsvSource({ "0, 169, 180", "96, 96, 96" })
	void theImageWorksWithTheChartsEnvironment(int totalLimitMiB, long atLeast, long atMost) throws IOException {
		Chart chart = Chart.render("{memory: {limitMiB: 512}, arena: {totalLimitMiB: " + totalLimitMiB
				+ "}, serviceMonitor: {enabled: true}, alerts: {enabled: true}}");
		var pod = chart.container();
		long memory = Quantity.getAmountInBytes(pod.getResources().getLimits().get("memory")).longValueExact();
		try (ServiceContainer container = new ServiceContainer(memory, chart.environment())) {
			for (Probe probe : List.of(pod.getStartupProbe(), pod.getLivenessProbe(), pod.getReadinessProbe())) {
				await().atMost(PATIENCE)
					.until(() -> container.management().get(probe.getHttpGet().getPath()).statusCode() == 200);
			}
			container.service().get("/actuator/arena").then().statusCode(404);
			container.service().body("k\nb\na\n").post("/v1/tables/sort?by=k").then().statusCode(200);
			assertThat(container.counter("upstream.limitBytes")).isBetween(atLeast * MB, atMost * MB);
			String scrape = container.management().get("/actuator/prometheus").asString();
			assertThat(chart.only(PrometheusRule.class).getSpec().getGroups().getFirst().getRules()).isNotEmpty()
				.allSatisfy((rule) -> assertThat(scrape).containsPattern(seriesIn(rule.getExpr().getStrVal())));
		}
	}

	/** Returns a pattern for the scraped line that an alert's expression selects. */
	private static String seriesIn(String expression) {
		Matcher selector = Pattern.compile("(\\w+)\\{namespace=\"data\",service=\"[^\"]+\",?([^}]*)}")
			.matcher(expression);
		assertThat(selector.find()).as(expression).isTrue();
		return "(?m)^" + selector.group(1) + "[{ ].*" + Pattern.quote(selector.group(2));
	}

	private static void awaitIdle(ServiceContainer container) {
		await().atMost(PATIENCE)
			.until(() -> container.counter("requests.active") == 0 && container.counter("pool.inUseBytes") == 0);
	}

	private static Socket connect(URI uri) throws IOException {
		Socket socket = new Socket(uri.getHost(), uri.getPort());
		socket.setSoTimeout((int) PATIENCE.toMillis());
		return socket;
	}

	private static byte[] sortedByAmount(byte[] file) {
		List<String> lines = new ArrayList<>(new String(file, UTF_8).lines().toList());
		lines.subList(1, lines.size())
			.sort(Comparator.comparing((String line) -> new BigDecimal(line.substring(line.lastIndexOf(',') + 1))));
		return (String.join("\n", lines) + "\n").getBytes(UTF_8);
	}

	private static byte[] digest(InputStream content) throws Exception {
		try (DigestInputStream in = new DigestInputStream(content, MessageDigest.getInstance("SHA-256"))) {
			in.transferTo(OutputStream.nullOutputStream());
			return in.getMessageDigest().digest();
		}
	}

}
