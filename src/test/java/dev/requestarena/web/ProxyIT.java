package dev.requestarena.web;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

import dev.requestarena.support.RunningApplication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

/** Runs the proxy set-ups of the deployment guide in front of two replicas. */
class ProxyIT {

	@RegisterExtension
	static RunningApplication first = replica();

	@RegisterExtension
	static RunningApplication second = replica();

	@TempDir
	Path folder;

	private Process proxy;

	private int port;

	@ParameterizedTest
	@CsvSource({ "nginx,100", "nginx,20000000", "haproxy,100", "haproxy,900000" })
	void onlyARefusalByBothReachesTheClientAndNeitherIsTakenOut(String name, int bytes) throws IOException {
		start(name);
		fill(first);
		assertThat(post(6, bytes)).extracting(HttpResponse::body).containsOnly(bytes + " bytes");
		fill(second);
		assertThat(post(2, bytes)).allSatisfy((reply) -> {
			assertThat(reply.statusCode()).isEqualTo(503);
			assertThat(reply.headers().firstValue("Retry-After")).hasValue("1");
		});
		empty(first);
		assertThat(post(2, bytes)).extracting(HttpResponse::body).containsOnly(bytes + " bytes");
	}

	@Test
	void haproxyDoesNotRetryABodyBeyondItsBuffer() throws IOException {
		start("haproxy");
		fill(first);
		assertThat(post(2, 2_000_000)).extracting(HttpResponse::statusCode).containsExactlyInAnyOrder(200, 503);
	}

	@AfterEach
	void stop() throws InterruptedException {
		if (this.proxy != null) {
			this.proxy.destroyForcibly().waitFor();
		}
		empty(first);
		empty(second);
	}

	private static RunningApplication replica() {
		return Scenarios.application("arena.admission.max-wait=50ms", "spring.main.sources=" + Upload.class.getName());
	}

	private static void fill(RunningApplication replica) {
		var _ = Scenarios.send(replica, "/reserve/all?gate=full");
		replica.bean(Probe.class).awaitNote("full reached");
	}

	private static void empty(RunningApplication replica) {
		replica.bean(Probe.class).reset();
		Scenarios.assertSettles(replica);
	}

	private List<HttpResponse<String>> post(int atOnce, int bytes) {
		HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + this.port + "/upload"))
			.timeout(Duration.ofSeconds(60))
			.POST(HttpRequest.BodyPublishers.ofByteArray(new byte[bytes]))
			.build();
		var sent = Stream.generate(() -> Scenarios.CLIENT.sendAsync(request, HttpResponse.BodyHandlers.ofString()))
			.limit(atOnce)
			.toList();
		return sent.stream().map(CompletableFuture::join).toList();
	}

	private void start(String name) throws IOException {
		Path program = Path.of("/usr/sbin", name);
		assumeTrue(Files.isExecutable(program) || Boolean.parseBoolean(System.getenv("REQUIRE_PROXIES")),
				name + " is not installed");
		try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
			this.port = free.getLocalPort();
		}
		boolean nginx = name.equals("nginx");
		String setUp = documented(name);
		String file = Files.writeString(this.folder.resolve("proxy.conf"), nginx ? inHttpBlock(setUp) : setUp)
			.toString();
		List<String> command = nginx ? List.of(program.toString(), "-e", "stderr", "-p", this.folder + "/", "-c", file)
				: List.of(program.toString(), "-db", "-f", file);
		Path log = this.folder.resolve("proxy.log");
		this.proxy = new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
		await().ignoreExceptionsInstanceOf(IOException.class).untilAsserted(() -> {
			assertThat(this.proxy.isAlive()).as(Files.readString(log)).isTrue();
			new RawClient(this.port).close();
		});
	}

	/** Returns the guide's block for a proxy, with every address moved to loopback. */
	private String documented(String name) throws IOException {
		String setUp = Files.readString(Path.of("docs/deployment.md")).split("```" + name, 2)[1].split("```", 2)[0]
			.replace("*:80", "127.0.0.1:" + this.port)
			.replace("10.0.0.1:8080", "127.0.0.1:" + first.port())
			.replace("10.0.0.2:8080", "127.0.0.1:" + second.port());
		assertThat(setUp.lines()).filteredOn((line) -> line.matches("\\s*(listen|bind|server) [^{]*"))
			.hasSize(3)
			.allMatch((line) -> line.contains(" 127.0.0.1:"));
		return setUp;
	}

	/** One process, which writes only to the test's folder. */
	private static String inHttpBlock(String setUp) {
		String folders = Stream.of("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
			.map((kind) -> kind + "_temp_path " + kind + ";")
			.collect(Collectors.joining());
		return "daemon off; master_process off; pid nginx.pid; events {} http { access_log off;" + folders + setUp
				+ "}";
	}

	@RestController
	static class Upload {

		@PostMapping("/upload")
		@RequestArena(reserve = "8MB")
		String upload(InputStream body) throws IOException {
			return body.transferTo(OutputStream.nullOutputStream()) + " bytes";
		}

	}

}
