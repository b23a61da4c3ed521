package dev.requestarena.jdbc;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import com.example.shop.Exports;
import com.example.shop.Exports.Line;
import com.jayway.jsonpath.JsonPath;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.MappingIterator;
import tools.jackson.databind.json.JsonMapper;

import dev.requestarena.support.Database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

/**
 * A million rows as a JSON reply from a JVM that ends if its 128 MB run out. The server
 * database is read with the heap guard and H2 without; {@code -DeveryWay} reads both in
 * every way, with and without.
 */
class MillionRowsIT {

	private static final boolean EVERY_WAY = System.getProperty("everyWay") != null;

	private static final List<String> PATHS = List.of("/lines", "/beans", "/entries");

	private static final HttpClient CLIENT = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

	@TempDir
	static Path folder;

	private static FutureTask<Void> withH2;

	/** Leaves no server behind where only the other test was asked for. */
	@AfterAll
	static void awaitH2() throws Exception {
		withH2.get();
	}

	/** Each run keeps about one processor busy, so the two go side by side. */
	@BeforeAll
	static void startWithH2() {
		withH2 = new FutureTask<>(() -> {
			serveH2();
			return null;
		});
		Thread.ofPlatform().start(withH2);
	}

	@Test
	void fromTheServerDatabase() throws Exception {
		assumeTrue(Database.find().isPresent(), Database.MISSING);
		Database database = Database.find().orElseThrow();
		database.fill();
		serve(database.plainUrl(), true, EVERY_WAY ? PATHS : List.of("/lines", "/entries"));
	}

	@Test
	void fromH2() throws Exception {
		withH2.get();
	}

	private static void serveH2() throws Exception {
		String url = "jdbc:h2:" + folder.resolve("entries");
		try (Connection connection = DriverManager.getConnection(url); Statement sql = connection.createStatement()) {
			sql.execute(
					"create table entry (id bigint primary key, account varchar(20), amount bigint, note varchar(60))"
							+ " as select x, concat('account-', mod(x, 1000)), mod(x, 97), lpad(x, 60, 'x')"
							+ " from system_range(1, " + Database.ENTRIES + ")");
		}
		serve(url, false, EVERY_WAY ? PATHS : List.of("/beans"));
	}

	private static void serve(String url, boolean usuallyGuarded, List<String> paths) throws Exception {
		for (boolean guarded : EVERY_WAY ? List.of(true, false) : List.of(usuallyGuarded)) {
			Path log = Files.createTempFile(folder, "server", ".log");
			Process server = start(url, guarded, log);
			try {
				URI address = awaitStart(server, log);
				if (EVERY_WAY || !url.startsWith("jdbc:h2:")) {
					assertThat(get(address.resolve("/too-many"), BodyHandlers.discarding()).statusCode())
						.isEqualTo(413);
				}
				for (String path : paths) {
					checkReply(address, path);
				}
			}
			catch (IOException | AssertionError ex) {
				throw new AssertionError("The server's log:\n" + Files.readString(log, StandardCharsets.ISO_8859_1),
						ex);
			}
			finally {
				server.destroyForcibly().waitFor();
			}
		}
	}

	private static Process start(String url, boolean guarded, Path log) throws IOException {
		return new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-Xmx128m",
				"-XX:+ExitOnOutOfMemoryError", "-XX:TieredStopAtLevel=1", "--enable-native-access=ALL-UNNAMED", "-cp",
				System.getProperty("java.class.path"), Exports.class.getName(), "--spring.config.name=none",
				"--server.address=127.0.0.1", "--server.port=0", "--spring.datasource.url=" + url,
				"--spring.datasource.username=", "--arena.heap.guard.enabled=" + guarded, "--arena.total-limit=512MB",
				"--management.endpoints.web.exposure.include=metrics", "--springdoc.api-docs.enabled=false")
			.redirectErrorStream(true)
			.redirectOutput(log.toFile())
			.start();
	}

	private static URI awaitStart(Process server, Path log) {
		Matcher started = Pattern.compile("Tomcat started on port (\\d+)").matcher("");
		await().atMost(Duration.ofMinutes(3))
			.until(() -> started.reset(Files.readString(log, StandardCharsets.ISO_8859_1)).find() || !server.isAlive());
		assertThat(server.isAlive()).as("the server runs").isTrue();
		return URI.create("http://127.0.0.1:" + started.group(1));
	}

	/** The reply is far longer than any socket's buffer, so it waits for this client. */
	private static void checkReply(URI address, String path) throws Exception {
		HttpResponse<InputStream> reply = get(address.resolve(path), BodyHandlers.ofInputStream());
		try (InputStream body = reply.body()) {
			assertThat(reply.statusCode()).as(path).isEqualTo(200);
			String meter = get(address.resolve("/actuator/metrics/hikaricp.connections.active"),
					BodyHandlers.ofString())
				.body();
			assertThat(JsonPath.<Double>read(meter, "measurements[0].value")).as("connections out in " + path).isZero();
			MappingIterator<Line> lines = JsonMapper.shared().readerFor(Line.class).readValues(body);
			int count = 0;
			while (lines.hasNext()) {
				Line line = lines.next();
				String columns = line.id() + "," + line.account() + "," + line.amount() + "," + line.note();
				if (!columns.equals(Database.entry(++count))) {
					assertThat(columns).as(path).isEqualTo(Database.entry(count));
				}
			}
			assertThat(count).as(path).isEqualTo(Database.ENTRIES);
		}
	}

	private static <T> HttpResponse<T> get(URI uri, HttpResponse.BodyHandler<T> handler) throws Exception {
		return CLIENT.send(HttpRequest.newBuilder(uri).timeout(Duration.ofMinutes(3)).build(), handler);
	}

}
