package dev.requestarena.guard;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.AfterEach;
import org.slf4j.LoggerFactory;
import ch.qos.logback.core.read.ListAppender;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.Logger;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;

import javax.sql.DataSource;

import com.zaxxer.hikari.HikariDataSource;
import dev.requestarena.support.RunningApplication;
import io.micrometer.core.instrument.MeterRegistry;
import io.restassured.response.Response;
import org.h2.jdbc.JdbcConnection;
import org.h2.jdbc.JdbcResultSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.web.client.RestClient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatException;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.awaitility.Awaitility.await;

/** What follows a stop, and what the guard leaves as it was. */
class HeapGuardTest {

	private static final String DATABASE = "spring.datasource.url=jdbc:h2:mem:guarded";

	@RegisterExtension
	static final RunningApplication APP = new RunningApplication(GuardedApplication.class, DATABASE,
			"arena.heap.guard.enabled=true");

	private final Logger logger = (Logger) LoggerFactory.getLogger(HeapGuard.class);

	private final ListAppender<ILoggingEvent> log = new ListAppender<>();

	@BeforeEach
	void listen() {
		this.log.start();
		this.logger.addAppender(this.log);
	}

	@AfterEach
	void stopListening() {
		this.logger.detachAppender(this.log);
	}

	private static void assertStopped(Response reply, int status) {
		assertThat(reply.statusCode()).as(reply.asString()).isEqualTo(status);
		assertThat(reply.contentType()).startsWith("application/problem+json");
		assertThat(reply.<String>path("detail")).contains("stopped after it had taken 1000 bytes of heap");
	}

	@ParameterizedTest
	@CsvSource({ "body, reading its body", "reader, reading its body", "call, calling the database",
			"rows, reading the rows of a query result", "reply, reading the reply of another service",
			"output, writing its response" })
	void eachCheckpointStopsAndIsNamedInTheLog(String where, String activity) {
		assertStopped(APP.given().contentType("text/plain").body("some text").post("/stopped/" + where), 413);
		assertThat(this.log.list).singleElement()
			.asString()
			.contains("POST /stopped/{where} while it was " + activity + ". It had taken 1000 bytes");
		assertThat(APP.given().get("/hello").asString()).isEqualTo("hello");
	}

	@Test
	void workThatIsDoneGetsItsShortReply() {
		assertThat(APP.given().post("/stopped/short").asString()).isEqualTo("done");
		assertThat(this.log.list).isEmpty();
	}

	@Test
	void aPartIsACheckpoint() {
		assertStopped(APP.given().multiPart("file", "a.txt", new byte[10]).post("/part"), 413);
		assertThat(this.log.list).singleElement()
			.asString()
			.contains("POST /part while it was reading an uploaded part");
	}

	@Test
	void aWorkerIsStoppedAndOneOfSeveralMayRetry() {
		Response reply = APP.given().get("/later");
		assertStopped(reply, 503);
		assertThat(reply.header("Retry-After")).isEqualTo("1");
	}

	@ParameterizedTest
	@ValueSource(strings = { "replaced", "error", "quietly" })
	void aStopThatIsSwallowedIsStillTheReply(String how) {
		assertStopped(APP.given().get("/swallowed/" + how), 413);
	}

	@Test
	void aReplyThatHasBegunIsCutAndNotRoundedOff() {
		try (HttpClient client = HttpClient.newHttpClient()) {
			assertThatExceptionOfType(IOException.class).isThrownBy(
					() -> client.send(HttpRequest.newBuilder(APP.uri("/begun")).build(), BodyHandlers.discarding()));
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "managed", "by-hand" })
	void aStoppedRequestCommitsNothing(String how) {
		JdbcClient database = APP.bean(JdbcClient.class);

		assertStopped(APP.given().post("/notes/" + how), 413);
		assertThat(database.sql("select count(*) from note").query(Integer.class).single()).isZero();
	}

	@Test
	void theDataSourceKeepsItsTypeMetricsAndUnwrapping() throws SQLException {
		HikariDataSource pool = APP.bean(HikariDataSource.class);
		assertThat(pool.unwrap(HikariDataSource.class)).isSameAs(pool);
		try (Connection connection = pool.getConnection();
				PreparedStatement statement = connection.prepareStatement("select ?, null")) {
			statement.setLong(1, 7);
			ResultSet rows = statement.executeQuery();
			assertThat(rows.next()).isTrue();
			assertThat(rows.getObject(1, Long.class)).isEqualTo(7);
			assertThat(rows.getDouble(2)).isZero();
			assertThat(rows.wasNull()).isTrue();
			assertThat(rows.getStatement()).isSameAs(statement);
			assertThat(statement.getConnection()).isSameAs(connection);
			assertThat(rows.unwrap(JdbcResultSet.class)).isNotNull();
			assertThat(connection.unwrap(JdbcConnection.class)).isNotNull();
			assertThatExceptionOfType(SQLException.class).isThrownBy(() -> connection.prepareStatement("no such"));
			MeterRegistry meters = APP.bean(MeterRegistry.class);
			assertThat(meters.get("hikaricp.connections.active").gauge().value()).isOne();
			assertThat(meters.get("jdbc.connections.active").gauge().value()).isOne();
		}
		Connection evicted = pool.getConnection();
		JdbcConnection real = evicted.unwrap(JdbcConnection.class);
		pool.evictConnection(evicted);
		await().until(real::isClosed);
	}

	@Test
	void aRestClientStillStreamsWhatItSends() {
		assertThat(APP.given().post("/relay").asString()).isEqualTo("ledger -1 100000");
	}

	@Test
	void withTheGuardOffNothingIsWrapped() {
		assertThatNoException().isThrownBy(HeapGuard::check);
		try (RunningApplication plain = new RunningApplication(GuardedApplication.class, DATABASE).start()) {
			assertThat(plain.bean(DataSource.class).getClass()).isEqualTo(HikariDataSource.class);
			assertThat(plain.bean(RestClient.Builder.class).getClass()).isEqualTo(RestClient.builder().getClass());
			assertThat(plain.given().get("/hello").asString()).isEqualTo("hello");
		}
	}

	@Test
	void aFaultyThresholdIsRefusedByName() {
		assertThatException()
			.isThrownBy(() -> new RunningApplication(GuardedApplication.class, DATABASE,
					"arena.heap.guard.enabled=true", "arena.heap.guard.threshold=75")
				.start())
			.withStackTraceContaining("arena.heap.guard.threshold is '75'");
	}

}
