package dev.requestarena.guard;

import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

import dev.requestarena.support.Database;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Assumptions.abort;

/** Who is stopped and who is spared, on a real heap. */
class MistakenIdentityIT {

	private static final String HOG = "/forecast?rows=1000000";

	private Ledger ledger;

	private Path log;

	static Stream<String> collectors() {
		return HeapGuardIT.collectors();
	}

	private void start(String name, String url, String... more) throws IOException {
		List<String> options = new ArrayList<>(
				List.of("-Darena.heap.guard.enabled=true", "-XX:TieredStopAtLevel=1", "-Dspring.datasource.url=" + url,
						"-Dledger.replica-url=" + url, "-Dledger.bank-url=http://127.0.0.1:1"));
		options.addAll(List.of(more));
		this.log = Files.writeString(Files.createDirectories(Path.of("target", "heap-guard")).resolve(name + ".log"),
				"");
		this.ledger = new Ledger(options, this.log);
	}

	@AfterEach
	void stop() {
		if (this.ledger != null) {
			this.ledger.close();
		}
	}

	@ParameterizedTest
	@MethodSource("collectors")
	void onlyARequestThatKeepsMuchIsStopped(String collector) throws Exception {
		start("identity-" + collector, "jdbc:h2:mem:ledger", "-XX:+Use" + collector.replace("GC", "") + "GC");
		// Whoever has merely allocated most is not the culprit.
		CompletableFuture<HttpResponse<String>> churn = this.ledger.client
			.sendAsync(this.ledger.request("/churn?megabytes=8000").build(), BodyHandlers.ofString());
		get("/churn?megabytes=1500");
		assertThat(get(HOG).statusCode()).isIn(413, 503);
		assertThat(churn.join().body()).isEqualTo("8000");
		assertThatIOException().as("a reply that was stopped must not look whole")
			.isThrownBy(() -> get("/stream?rows=100000&keep=true"));
		assertThat(Files.readString(this.log)).contains("GET /stream while it was writing its response");
		for (int percent : List.of(0, 55, collector.matches("G1|Serial") ? 82 : 70)) {
			post("/cache?percent=" + percent, BodyPublishers.noBody());
			double before = forcedCollections();
			innocentRequestsAreServed();
			// But for G1, a full heap has a full collection for each eden in any case.
			assertThat(forcedCollections() - before).as("collections at %d%%", percent)
				.isLessThanOrEqualTo((percent < 70 || collector.equals("G1")) ? 6 : 40);
			assertThat(get(HOG).statusCode()).as("at %d%%", percent).isEqualTo(413);
		}
	}

	private void innocentRequestsAreServed() throws Exception {
		for (int i = 0; i < 10; i++) {
			assertThat(get("/churn?megabytes=20").body()).isEqualTo("20");
			assertThat(get("/forecast?rows=10000").body()).isEqualTo("10000");
		}
		assertThat(get("/stream?rows=50000&keep=false").body()).hasSize(5_000_000);
		byte[] lines = ("x".repeat(49) + "," + "y".repeat(49) + "\n").repeat(10_000)
			.getBytes(StandardCharsets.US_ASCII);
		assertThat(post("/lines", BodyPublishers.ofByteArrays(Collections.nCopies(100, lines))).body())
			.isEqualTo("2000000");
	}

	@Test
	void aDriverWithNoCheckpointIsAbortedEvenIfExplicitCollectionsAreDisabled() throws Exception {
		Database database = Database.find().filter(Database::isPostgres).orElseGet(() -> abort(Database.MISSING));
		database.fill();
		start("watchdog", database.plainUrl() + "&socketFactory=" + OwnSockets.class.getName(), "-XX:+UseG1GC",
				"-XX:+DisableExplicitGC");
		assertThat(get("/entries/1").body()).isEqualTo(Database.entry(1));
		assertThat(get("/entries?rows=" + Database.ENTRIES).statusCode()).isEqualTo(413);
		assertThat(get("/entries/2").body()).isEqualTo(Database.entry(2));
		assertThat(Files.readString(this.log)).contains("no checkpoint at the sockets",
				"GET /entries while it was receiving a query result");
		this.ledger.awaitRest();
	}

	private double forcedCollections() throws Exception {
		return Double.parseDouble(get("/collections").body());
	}

	private HttpResponse<String> get(String path) throws IOException, InterruptedException {
		return this.ledger.client.send(this.ledger.request(path).build(), BodyHandlers.ofString());
	}

	private HttpResponse<String> post(String path, HttpRequest.BodyPublisher body) throws Exception {
		return this.ledger.client.send(this.ledger.request(path).POST(body).build(), BodyHandlers.ofString());
	}

}
