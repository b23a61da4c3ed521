package dev.requestarena.guard;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import com.example.ledger.LedgerApplication;
import com.jayway.jsonpath.JsonPath;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** The ledger application in a JVM of its own, which ends if its 192 MB run out. */
final class Ledger implements AutoCloseable {

	private static final Pattern STARTED = Pattern.compile("Tomcat started on port (\\d+)");

	private static final List<String> ZERO_AT_REST = List.of("hikaricp.connections.active",
			"hikaricp.connections.pending", "arena.requests.active", "arena.pool.memory?tag=state:in_use",
			"arena.pool.memory?tag=state:reserved");

	static {
		// The client would otherwise hide a cut connection by sending a GET again.
		System.setProperty("jdk.httpclient.redirects.retrylimit", "1");
	}

	final HttpClient client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

	final URI address;

	private final Process process;

	private final Thread reaper;

	/** Starts it, and adds its output to the log. */
	Ledger(List<String> jvmOptions, Path log) throws IOException {
		List<String> command = new ArrayList<>(
				List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-Xmx192m",
						"-XX:+ExitOnOutOfMemoryError", "--enable-native-access=ALL-UNNAMED"));
		command.addAll(jvmOptions);
		command.addAll(List.of("-cp", System.getProperty("java.class.path"), LedgerApplication.class.getName(),
				"--spring.config.name=none", "--server.address=127.0.0.1", "--server.port=0",
				"--spring.servlet.multipart.max-file-size=25MB", "--spring.servlet.multipart.max-request-size=25MB",
				"--management.endpoints.web.exposure.include=metrics,arena", "--springdoc.api-docs.enabled=false",
				"--spring.data.jpa.repositories.enabled=false"));
		int earlier = Files.exists(log) ? (int) Files.size(log) : 0;
		this.process = new ProcessBuilder(command).redirectErrorStream(true)
			.redirectOutput(Redirect.appendTo(log.toFile()))
			.start();
		this.reaper = new Thread(this.process::destroyForcibly);
		Runtime.getRuntime().addShutdownHook(this.reaper);
		Matcher started = STARTED.matcher("");
		await("the start in " + log).atMost(Duration.ofMinutes(2))
			.failFast("The application did not start; see " + log, () -> !this.process.isAlive())
			.until(() -> started.reset(Files.readString(log, StandardCharsets.ISO_8859_1)).find(earlier));
		this.address = URI.create("http://127.0.0.1:" + started.group(1));
	}

	HttpRequest.Builder request(String path) {
		return HttpRequest.newBuilder(this.address.resolve(path)).timeout(Duration.ofSeconds(30));
	}

	/**
	 * Tells a JVM that is ending, or no longer answers, from one that dropped a request.
	 */
	boolean isDead() throws InterruptedException {
		try {
			this.client.send(request("/actuator").build(), BodyHandlers.discarding());
			return false;
		}
		catch (IOException ex) {
			return true;
		}
	}

	String causeOfDeath() throws InterruptedException {
		if (!this.process.waitFor(5, TimeUnit.SECONDS)) {
			return "JVM hung";
		}
		// The status with which ExitOnOutOfMemoryError ends it.
		return (this.process.exitValue() == 3) ? "JVM out of memory" : "JVM ended with " + this.process.exitValue();
	}

	void awaitRest() {
		for (String meter : ZERO_AT_REST) {
			await().pollDelay(Duration.ZERO).untilAsserted(() -> {
				HttpResponse<String> reply = this.client.send(request("/actuator/metrics/" + meter).build(),
						BodyHandlers.ofString());
				assertThat(reply.statusCode()).as(meter).isEqualTo(200);
				assertThat(JsonPath.<Double>read(reply.body(), "measurements[0].value")).as(meter).isZero();
			});
		}
	}

	@Override
	public void close() {
		this.process.destroyForcibly().onExit().join();
		this.client.shutdownNow();
		Runtime.getRuntime().removeShutdownHook(this.reaper);
	}

}
