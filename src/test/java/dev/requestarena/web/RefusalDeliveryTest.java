package dev.requestarena.web;

import java.io.EOFException;
import java.io.IOException;
import java.net.SocketException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;

import dev.requestarena.support.RunningApplication;
import io.micrometer.core.instrument.MeterRegistry;
import io.restassured.response.Response;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

class RefusalDeliveryTest extends ScenarioTests {

	private static final int UPLOAD = 50 * 1024 * 1024;

	/** A path for each way of failing early, its status and a part of its reply. */
	private static final String EARLY_REPLIES = """
			/take/9000000, 413, requestedBytes
			/wrapped, 413, requestedBytes
			/async/callable?bytes=9000000, 413, requestedBytes
			/reserve/40, 503, set aside
			/end/status, 422, unprocessable
			/end/error, 422, error page
			/end/throw, 500, error page
			""";

	@RegisterExtension
	static RunningApplication app = Scenarios.application("arena.admission.max-wait=50ms",
			"arena.drain.max-bytes=60MB");

	@Override
	RunningApplication app() {
		return app;
	}

	@ParameterizedTest
	@CsvSource(textBlock = EARLY_REPLIES)
	void clientThatWritesEverythingFirstGetsTheReply(String path, int status, String text) throws IOException {
		var _ = hold("/reserve/all", "full");
		try (RawClient client = new RawClient(app.port())) {
			RawClient.Reply reply = client.head("POST " + path, "Content-Length: " + UPLOAD).body(UPLOAD).reply();
			assertThat(reply.status()).isEqualTo(status);
			assertThat(reply.body()).contains(text);
			if (reply.keepAlive()) {
				assertThat(client.head("GET /nothing").reply().body()).isEqualTo("nothing");
			}
		}
	}

	@ParameterizedTest
	@CsvSource(textBlock = EARLY_REPLIES)
	void jdkClientGetsTheReplyToAChunkedUpload(String path, int status, String text) throws Exception {
		var _ = hold("/reserve/all", "full");
		HttpRequest request = HttpRequest.newBuilder(app.uri(path))
			.POST(HttpRequest.BodyPublishers.ofByteArrays(Collections.nCopies(50, new byte[UPLOAD / 50])))
			.build();
		HttpResponse<String> reply = Scenarios.CLIENT.send(request, HttpResponse.BodyHandlers.ofString());
		assertThat(reply.statusCode()).isEqualTo(status);
		assertThat(reply.body()).contains(text);
	}

	@ParameterizedTest
	@CsvSource({ "/take/9000000,413,requestedBytes", "/reserve/40,503,set aside", "/end/status,422,unprocessable" })
	void curlGetsTheReply(String path, String status, String text, @TempDir Path folder) throws Exception {
		assumeTrue(Files.isExecutable(Path.of("/usr/bin/curl")), "curl is not installed");
		var _ = hold("/reserve/all", "full");
		Path upload = Files.write(folder.resolve("upload"), new byte[UPLOAD]);
		Process curl = new ProcessBuilder("/usr/bin/curl", "-sS", "--noproxy", "*", "--max-time", "60", "-w",
				"%{http_code}", "-H", "Content-Type: text/csv", "--data-binary", "@" + upload, app.uri(path).toString())
			.redirectErrorStream(true)
			.start();
		assertThat(new String(curl.getInputStream().readAllBytes(), StandardCharsets.UTF_8)).contains(text)
			.endsWith(status);
		assertThat(curl.waitFor()).isZero();
	}

	@ParameterizedTest
	@ValueSource(strings = { "/take/9000000", "/async/callable?bytes=9000000", "/end/status" })
	void wholeReplyArrivesAndMemoryGoesBackBeforeTheUploadGoesOn(String path) throws IOException {
		try (RawClient client = new RawClient(app.port())) {
			assertThat(client.head("POST " + path, "Content-Length: " + UPLOAD).body(10).reply().status()).isIn(413,
					422);
			Scenarios.assertSettles(app);
			client.body(UPLOAD - 10);
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "/take/9000000", "/async/callable?bytes=9000000" })
	void drainingStopsAtItsByteLimit(String path) throws IOException {
		try (RawClient client = new RawClient(app.port())) {
			client.head("POST " + path, "Content-Length: " + 200 * MB);
			assertThatIOException().isThrownBy(() -> client.body(200 * MB));
		}
	}

	@ParameterizedTest
	@CsvSource({ "/take/1,9000000", "/wrapped,1", "/end/include-refused,1", "/cut/100,1",
			"/async/callable?bytes=9000000,1", "/async/future?bytes=9000000,1", "/async/annotated?bytes=9000000,1",
			"/async/deferred?bytes=9000000,1", "/async/stream?bytes=9000000,1" })
	void refusalFromAnywhereGetsOneReplyOneCountAndItsTrueStatusInMetrics(String path, String filterBytes) {
		long refused = this.monitor.statistics().refusedOverLimit();
		app.bean(MeterRegistry.class).clear();
		HttpResponse<String> reply = get(path, "Filter-Bytes", filterBytes);
		assertThat(reply.statusCode()).isEqualTo(413);
		assertThat(reply.headers().firstValue("Content-Type")).hasValue("application/problem+json");
		assertThat(reply.body()).startsWith("{").contains("\"limitBytes\":8388608");
		assertThat(this.monitor.statistics().refusedOverLimit()).isEqualTo(refused + 1);
		Scenarios.eventually(() -> assertThat(
				app.bean(MeterRegistry.class).find("http.server.requests").tag("status", "413").timers())
			.isNotEmpty());
	}

	@Test
	void refusalDropsTheHeadersOfTheIntendedReplyAndKeepsTheRest() {
		assertThat(get("/cut/100").headers().map()).containsKey("access-control-allow-origin")
			.doesNotContainKey("content-disposition");
	}

	@ParameterizedTest
	@ValueSource(
			strings = { "/cut/100000", "/async/stream?preamble=100000&bytes=9000000", "/async/events?bytes=9000000" })
	void refusalAfterTheCommitAbortsTheConnection(String path) throws IOException {
		long refused = this.monitor.statistics().refusedOverLimit();
		try (RawClient client = new RawClient(app.port())) {
			assertThatThrownBy(() -> client.head("GET " + path).reply()).isInstanceOfAny(EOFException.class,
					SocketException.class);
		}
		assertThat(this.monitor.statistics().refusedOverLimit()).isEqualTo(refused + 1);
	}

	@Test
	void requestThatWaitsInVainGets503() {
		long timedOut = this.monitor.admission().timedOut();
		var _ = hold("/reserve/40", "full");
		Response reply = app.given().get("/reserve/40");
		assertThat(reply.statusCode()).isEqualTo(503);
		assertThat(reply.header("Retry-After")).isEqualTo("1");
		assertThat(reply.jsonPath().getLong("requestedBytes")).isEqualTo(40 * MB);
		assertThat(this.monitor.admission().timedOut()).isEqualTo(timedOut + 1);
	}

}
