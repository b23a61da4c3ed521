package dev.requestarena.service;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** Runs the packaged service in a small JVM of its own. */
class SimultaneousSortsIT {

	private static final Duration PATIENCE = Duration.ofMinutes(3);

	private final HttpClient client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

	@Test
	void thirtyTwoLargeSortsFitIn128MegabytesWhileSmallRequestsAreServed(@TempDir Path folder) throws Exception {
		byte[] file = BenchmarkFile.generate(BenchmarkFile.ROWS, 50_000, false);
		long expected = checksumOfSorted(file);
		Path log = folder.resolve("service.log");
		Process service = new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", "java").toString(),
				"-Xmx128m", "-jar", "target/request-arena-" + System.getProperty("project.version") + "-exec.jar",
				"--server.address=127.0.0.1", "--server.port=0", "--arena.total-limit=128MB",
				"--arena.admission.max-wait=3m")
			.redirectErrorStream(true)
			.redirectOutput(log.toFile())
			.start();
		try (ExecutorService senders = Executors.newVirtualThreadPerTaskExecutor()) {
			String tables = "http://127.0.0.1:" + portOf(log) + "/v1/tables/";
			List<Future<Long>> sorts = IntStream.range(0, 32)
				.mapToObj((_) -> senders.submit(() -> checksumOfReply(post(tables + "sort?by=amount:desc", file))))
				.toList();
			do {
				HttpResponse<String> small = this.client
					.send(post(tables + "aggregate?sum=v", Tables.utf8("v\n1\n2\n")), BodyHandlers.ofString());
				assertThat(small.statusCode() + " " + small.body()).isEqualTo("200 count,v_sum\n2,3\n");
			}
			while (!sorts.stream().allMatch(Future::isDone));
			for (Future<Long> sort : sorts) {
				assertThat(sort.get()).isEqualTo(expected);
			}
		}
		finally {
			service.destroyForcibly().waitFor();
		}
	}

	private static String portOf(Path log) {
		return await().atMost(PATIENCE).until(() -> {
			Matcher started = Pattern.compile("started on port (\\d+) ").matcher(Files.readString(log));
			return started.find() ? started.group(1) : "";
		}, (port) -> !port.isEmpty());
	}

	private static HttpRequest post(String uri, byte[] body) {
		return HttpRequest.newBuilder(URI.create(uri)).timeout(PATIENCE).POST(BodyPublishers.ofByteArray(body)).build();
	}

	private long checksumOfReply(HttpRequest request) throws IOException, InterruptedException {
		HttpResponse<InputStream> reply = this.client.send(request, BodyHandlers.ofInputStream());
		try (CheckedInputStream body = new CheckedInputStream(reply.body(), new CRC32())) {
			assertThat(reply.statusCode()).isEqualTo(200);
			body.transferTo(OutputStream.nullOutputStream());
			return body.getChecksum().getValue();
		}
	}

	private static long checksumOfSorted(byte[] file) {
		List<String> lines = new String(file, StandardCharsets.UTF_8).lines().toList();
		Comparator<String> byAmount = Comparator
			.comparing((line) -> new BigDecimal(line.substring(line.lastIndexOf(',') + 1)));
		CRC32 checksum = new CRC32();
		checksum.update(Tables.utf8(lines.stream()
			.skip(1)
			.sorted(byAmount.reversed())
			.collect(Collectors.joining("\n", lines.getFirst() + "\n", "\n"))));
		return checksum.getValue();
	}

}
