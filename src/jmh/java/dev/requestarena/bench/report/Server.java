package dev.requestarena.bench.report;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import dev.requestarena.bench.BenchApplication;
import dev.requestarena.bench.Results;

/** The benchmark application in a JVM of its own, on loopback. */
final class Server implements AutoCloseable {

	/** As in the image. */
	static final String FIXED_MARKING = "-XX:-G1UseAdaptiveIHOP";

	private static final Pattern STARTED = Pattern.compile("Tomcat started on port (\\d+)");

	private static final Duration PATIENCE = Duration.ofSeconds(60);

	private final HttpClient client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

	private final Process process;

	private final String address;

	Server(String name, String... jvmOptions) throws IOException {
		List<String> command = new ArrayList<>(List.of(Commands.JAVA, "--enable-native-access=ALL-UNNAMED",
				"-XX:+UseG1GC", "-cp", System.getProperty("java.class.path")));
		command.addAll(List.of(jvmOptions));
		command.addAll(List.of(BenchApplication.class.getName(), "--server.address=127.0.0.1", "--server.port=0",
				"--server.tomcat.max-keep-alive-requests=-1"));
		Path log = Commands.WORK.resolve(name + ".log");
		this.process = new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
		this.address = "http://127.0.0.1:" + awaitPort(log);
	}

	private String awaitPort(Path log) throws IOException {
		long deadline = System.nanoTime() + PATIENCE.toNanos();
		while (this.process.isAlive() && System.nanoTime() - deadline < 0) {
			Matcher started = STARTED.matcher(Files.readString(log, StandardCharsets.ISO_8859_1));
			if (started.find()) {
				return started.group(1);
			}
			pause(200);
		}
		this.process.destroyForcibly();
		throw new IllegalStateException("The server did not start; see " + log);
	}

	String url(String path) {
		return this.address + path;
	}

	String post(String path, Path body) throws IOException {
		return send(
				request(path).header("Content-Type", body.toString().endsWith("json") ? "application/json" : "text/csv")
					.POST(HttpRequest.BodyPublishers.ofFile(body)));
	}

	Usage usage() {
		long[] figures = Pattern.compile(" ").splitAsStream(send(request("/jvm"))).mapToLong(Long::parseLong).toArray();
		return new Usage(figures[0], figures[1], figures[2], figures[3], figures[4]);
	}

	private HttpRequest.Builder request(String path) {
		return HttpRequest.newBuilder(URI.create(url(path))).timeout(PATIENCE);
	}

	private String send(HttpRequest.Builder request) {
		HttpResponse<String> response = this.client.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
			.join();
		Results.checkEqual(response.uri().toString(), 200, response.statusCode());
		return response.body();
	}

	/** Waits out abandoned requests and compilation, which would slow the next round. */
	void awaitIdle() throws IOException {
		for (int tries = 0; tries < 200; tries++) {
			Duration before = processorTime();
			pause(50);
			if (processorTime().minus(before).toMillis() <= 10) {
				return;
			}
		}
	}

	private static void pause(long millis) throws InterruptedIOException {
		try {
			Thread.sleep(millis);
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
			throw new InterruptedIOException("Interrupted while waiting for the server");
		}
	}

	private Duration processorTime() {
		return this.process.info().totalCpuDuration().orElse(Duration.ZERO);
	}

	/** Reads the process's highest resident size, which only Linux reports. */
	double peakResidentBytes() throws IOException {
		Path status = Path.of("/proc", "" + this.process.pid(), "status");
		Matcher peak = Pattern.compile("VmHWM:\\s*(\\d+) kB")
			.matcher(Files.exists(status) ? Files.readString(status) : "");
		return peak.find() ? 1024 * Double.parseDouble(peak.group(1)) : Double.NaN;
	}

	@Override
	public void close() {
		this.client.close();
		this.process.destroyForcibly().onExit().join();
	}

	/** What the JVM has used since it started. */
	record Usage(long heapBytes, long pauses, long pauseMillis, long processorNanos, long compilingMillis) {
	}

}
