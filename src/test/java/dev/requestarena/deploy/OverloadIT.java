package dev.requestarena.deploy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Large JSON bodies, all at once, to an application with a heap and a total of 128 MB
 * each.
 */
class OverloadIT {

	private static final String MAIN = "com.example.orders.OrdersApplication";

	private static final List<String> SETTINGS = List.of("--spring.config.name=none", "--arena.total-limit=128MB",
			"--arena.heap.limit=50%", "--arena.admission.max-wait=180s", "--springdoc.api-docs.enabled=false");

	private static final int ORDERS = 190_000;

	private static final byte[] BODY = IntStream.range(0, ORDERS)
		.mapToObj((i) -> "{\"id\":" + i + ",\"customer\":\"customer-" + i % 50_000 + "\",\"product\":\"lamp-" + i % 97
				+ "\",\"quantity\":" + i % 9 + ",\"price\":" + i % 500 + ".95,\"day\":\"2024-02-29\"}")
		.collect(Collectors.joining(",", "[", "]"))
		.getBytes(StandardCharsets.UTF_8);

	private final HttpClient client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

	@AfterEach
	void closeTheClient() {
		this.client.shutdownNow();
	}

	@Test
	void inAJvm(@TempDir Path folder) throws Exception {
		Path log = folder.resolve("log");
		Process process = start(MAIN, log);
		try {
			URI root = URI.create("http://127.0.0.1:" + LibraryIT.awaitPort(process, log));
			overload(root);
			assertThat(atOnce(root.resolve("/valid"), BODY, 2)).containsOnly("200: " + BODY.length + " bytes");
			assertThat(atOnce(root.resolve("/document"), BODY, 4)).containsOnly("200: " + BODY.length + " bytes");
			byte[] string = ("\"" + "x".repeat(20 << 20) + "\"").getBytes(StandardCharsets.UTF_8);
			assertThat(atOnce(root.resolve("/document"), string, 8)).containsOnly("200: " + string.length + " bytes");
		}
		finally {
			process.destroyForcibly().waitFor();
			assertThat(log).content().doesNotContain("OutOfMemoryError");
		}
	}

	@Test
	void beansBesideJpaAndValidation(@TempDir Path folder) throws Exception {
		int count = 50_000;
		String reason = "a yearly check of teeth and claws, ".repeat(7);
		byte[] pets = IntStream.range(0, count)
			.mapToObj((i) -> "{\"id\":" + i + ",\"name\":\"pet-" + i
					+ "\",\"birthDate\":\"2020-02-29\",\"status\":\"sold\","
					+ "\"nickname\":null,\"home\":{\"street\":\"" + i + " Long Meadow Lane\",\"city\":\"Madison\"},"
					+ "\"visits\":[{\"reason\":\"" + reason + "\",\"fee\":" + i % 90 + ".50}]}")
			.collect(Collectors.joining(",", "[", "]"))
			.getBytes(StandardCharsets.UTF_8);
		assertThat(pets.length).isGreaterThan(20_000_000);
		Path log = folder.resolve("log");
		Process process = start("com.example.clinic.ClinicApplication", log,
				"--spring.datasource.url=jdbc:h2:mem:clinic");
		try {
			URI root = URI.create("http://127.0.0.1:" + LibraryIT.awaitPort(process, log));
			assertThat(atOnce(root.resolve("/vector/count"), pets, 32)).containsOnly("200: " + count);
			assertThat(atOnce(root.resolve("/vector/shout"), pets, 2))
				.allMatch((reply) -> reply.matches("200: \\d{8} bytes"));
		}
		finally {
			process.destroyForcibly().waitFor();
			assertThat(log).content().doesNotContain("OutOfMemoryError");
		}
	}

	private static Process start(String main, Path log, String... settings) throws IOException {
		List<String> command = new ArrayList<>(
				List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(),
						"--enable-native-access=ALL-UNNAMED", "-Xmx128m", "-XX:+ExitOnOutOfMemoryError", "-cp",
						System.getProperty("java.class.path"), main, "--server.address=127.0.0.1", "--server.port=0"));
		command.addAll(SETTINGS);
		command.addAll(List.of(settings));
		return new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
	}

	@Test
	void inTheImageWith512Megabytes() throws Exception {
		ServiceContainer.assumeAnEngine();
		try (var container = new ServiceContainer(512 * ServiceContainer.MB, Map.of(), MAIN, SETTINGS)) {
			overload(container.uri(""));
			assertThat(container.logs()).doesNotContain("java.lang.OutOfMemoryError");
			assertThat(container.state().getRunning()).isTrue();
		}
	}

	private void overload(URI root) {
		assertThat(BODY.length).isGreaterThan(20_000_000);
		assertThat(atOnce(root.resolve("/vector"), BODY, 32)).containsOnly("200: " + ORDERS);
		assertThat(atOnce(root.resolve("/list"), BODY, 8)).containsOnly("200: " + ORDERS);
		byte[] empties = ("[" + "{},".repeat(7_000_000) + "{}]").getBytes(StandardCharsets.UTF_8);
		assertThat(atOnce(root.resolve("/tree"), empties, 2))
			.allMatch((reply) -> reply.startsWith("413") && reply.contains("arena.heap.limit"));
	}

	/** Small requests to the same handler must be answered all the while. */
	private List<String> atOnce(URI uri, byte[] body, int count) {
		List<CompletableFuture<String>> large = Stream.generate(() -> post(uri, body)).limit(count).toList();
		while (!large.stream().allMatch(CompletableFuture::isDone)) {
			assertThat(post(uri, "[]".getBytes(StandardCharsets.UTF_8))).succeedsWithin(Duration.ofSeconds(30))
				.asString()
				.startsWith("200");
			LockSupport.parkNanos(50_000_000);
		}
		return large.stream().map(CompletableFuture::join).toList();
	}

	private CompletableFuture<String> post(URI uri, byte[] body) {
		HttpRequest request = HttpRequest.newBuilder(uri)
			.timeout(Duration.ofMinutes(4))
			.header("Content-Type", "application/json")
			.POST(HttpRequest.BodyPublishers.fromPublisher(
					HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(body)), body.length))
			.build();
		return this.client.sendAsync(request, HttpResponse.BodyHandlers.ofString())
			.thenApply((reply) -> reply.statusCode() + ": "
					+ ((reply.body().length() > 1000) ? reply.body().length() + " bytes" : reply.body()));
	}

}
