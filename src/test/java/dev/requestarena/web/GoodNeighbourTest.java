package dev.requestarena.web;

import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.context.annotation.ImportCandidates;
import org.springframework.boot.tomcat.servlet.TomcatServletWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.core.task.TaskDecorator;
import org.springframework.util.StringUtils;

import dev.requestarena.support.RunningApplication;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

/**
 * Runs one application with and without the library, and compares all that it observes.
 */
class GoodNeighbourTest {

	private static final String WITHOUT_LIBRARY = "spring.autoconfigure.exclude="
			+ ImportCandidates.load(AutoConfiguration.class, null)
				.getCandidates()
				.stream()
				.filter((name) -> name.startsWith("dev.requestarena"))
				.collect(Collectors.joining(","));

	private static final String MULTIPART = """
			--b\r
			Content-Disposition: form-data; name="file"; filename="a.txt"\r
			\r
			contents\r
			--b\r
			Content-Disposition: form-data; name="note"\r
			\r
			a note\r
			--b--\r
			""";

	@TempDir
	static Path files;

	@BeforeAll
	static void writeALargeFile() throws IOException {
		for (Path folder : List.of(files, Files.createDirectory(files.resolve("files")))) {
			Files.writeString(folder.resolve("large.bin"), "x".repeat(200_000));
		}
	}

	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void repliesAndCallbacksAreTheSame(boolean virtualThreads) throws Exception {
		String threads = "spring.threads.virtual.enabled=" + virtualThreads;
		List<String> without = observe(false, threads, WITHOUT_LIBRARY);
		assertThat(observe(true, threads)).containsExactlyElementsOf(without);
		assertThat(String.join("\n", without)).contains("HTTP_2 200", "content-encoding=[gzip]", "task of red",
				"worker of red", "a.txt 8 a note", "data: last", "401", "409 a conflict", "sendfile.filename",
				"\"price\":9.50", "ended, same thread true");
	}

	@ParameterizedTest
	@ValueSource(strings = { "server.tomcat.max-swallow-size=1KB", "arena.drain.enabled=false" })
	void tomcatsOwnLimitOnDiscardingCanApply(String setting) throws IOException {
		try (var app = application(setting).start(); RawClient client = new RawClient(app.port())) {
			client.head("POST /conflict", "Content-Length: " + 100 * Scenarios.MB);
			assertThatIOException().isThrownBy(() -> client.body(100 * Scenarios.MB));
		}
	}

	@Test
	void slowUploadsBehindRefusalsLeaveThreadsForOthers() throws IOException {
		try (var app = Scenarios
			.application("server.tomcat.threads.max=4", "server.tomcat.threads.min-spare=1",
					"server.tomcat.connection-timeout=200ms", "arena.drain.timeout=10m")
			.start()) {
			List<RawClient> stalled = new ArrayList<>();
			for (int i = 0; i < 8; i++) {
				stalled.add(new RawClient(app.port()).head("POST /wrapped", "Content-Length: 1000000"));
				assertThat(stalled.getLast().reply().status()).isEqualTo(413);
			}
			assertThat(Scenarios.get(app, "/nothing").body()).isEqualTo("nothing");
			for (RawClient client : stalled) {
				client.close();
			}
		}
	}

	private static RunningApplication application(String... properties) {
		return new RunningApplication(OrdinaryApplication.class, Stream.concat(
				Stream.of("server.http2.enabled=true", "server.compression.enabled=true", "server.shutdown=immediate",
						"logging.level.org.apache.catalina=off", "logging.level.org.springframework=error",
						"springdoc.api-docs.enabled=false", "spring.main.sources=" + DocumentRoot.class.getName()),
				Stream.of(properties))
			.toArray(String[]::new));
	}

	private static List<String> observe(boolean library, String... properties) throws Exception {
		try (var app = application(properties).start()) {
			assertThat(app.context().getBeanNamesForType(ArenaMonitor.class)).hasSize(library ? 1 : 0);
			Observer observer = new Observer(app, app.bean(OrdinaryApplication.Callbacks.class), new ArrayList<>());
			observer.seen().add(List.of(app.context().getBeanNamesForType(TaskDecorator.class)).toString());
			for (HttpClient.Version version : HttpClient.Version.values()) {
				try (HttpClient client = HttpClient.newBuilder().version(version).build()) {
					observer.sendAll(client);
				}
			}
			for (String path : List.of("/missing", "/conflict", "/logged/conflict", "/private", "/throw",
					"/logged/throw", "/callable")) {
				observer.uploadLate(path);
			}
			return observer.seen();
		}
	}

	private record Observer(RunningApplication app, OrdinaryApplication.Callbacks callbacks, List<String> seen) {

		void sendAll(HttpClient client) throws Exception {
			for (String path : List.of("/long", "/logged/long", "/redirect", "/joined", "/private", "/missing",
					"/throw", "/logged/throw", "/logged/conflict", "/files/large.bin", "/files/missing")) {
				send(client, get(path));
			}
			for (String path : List.of("/future", "/callable", "/events")) {
				send(client, get(path).header("Async", "yes"));
			}
			send(client, get("/private").header("Authorization", "Basic dXNlcjpzZWNyZXQ="));
			send(client, post("/order", "application/json", "{\"day\":\"2026-01-31\",\"price\":9.50,\"note\":null}"));
			send(client, post("/order", "application/json", "{\"day\":"));
			send(client, post("/upload", "multipart/form-data; boundary=b", MULTIPART));
			send(client, post("/lines", "text/plain", "a\nb\nc"));
		}

		private HttpRequest.Builder get(String path) {
			return HttpRequest.newBuilder(this.app.uri(path)).headers("Tenant", "red", "Accept-Encoding", "gzip");
		}

		private HttpRequest.Builder post(String path, String type, String body) {
			return get(path).header("Content-Type", type).POST(HttpRequest.BodyPublishers.ofString(body));
		}

		private void send(HttpClient client, HttpRequest.Builder request) throws Exception {
			HttpResponse<InputStream> reply = client.send(request.build(), HttpResponse.BodyHandlers.ofInputStream());
			Map<String, List<String>> headers = new TreeMap<>(reply.headers().map());
			headers.keySet().removeAll(List.of("date", "set-cookie"));
			try (InputStream body = headers.containsKey("content-encoding") ? new GZIPInputStream(reply.body())
					: reply.body()) {
				note(reply.version() + " " + reply.statusCode() + " " + headers + " "
						+ new String(body.readAllBytes(), UTF_8));
			}
		}

		/** The body comes only after the reply, and then the connection is used again. */
		void uploadLate(String path) throws IOException {
			try (RawClient client = new RawClient(this.app.port())) {
				RawClient.Reply reply = client
					.head("POST " + path, "Tenant: red", "Content-Length: 1000",
							path.equals("/callable") ? "Async: yes" : "Sync: yes")
					.reply();
				client.body(1000);
				note(reply.status() + " " + reply.body() + ", kept alive " + reply.keepAlive());
				if (reply.keepAlive()) {
					note(client.head("GET /joined").reply().body());
				}
			}
		}

		private void note(String reply) {
			Scenarios.eventually(() -> assertThat(this.callbacks.open).hasValue(0));
			String steady = reply.replaceAll("\"timestamp\":\"[^\"]*\"", "").replace(":" + this.app.port(), "");
			this.seen.add(StringUtils.truncate(steady, 700) + " " + steady.length());
			this.seen.addAll(this.callbacks.notes);
			this.callbacks.notes.clear();
		}

	}

	static class DocumentRoot implements WebServerFactoryCustomizer<TomcatServletWebServerFactory> {

		@Override
		public void customize(TomcatServletWebServerFactory factory) {
			factory.setDocumentRoot(files.toFile());
		}

	}

}
