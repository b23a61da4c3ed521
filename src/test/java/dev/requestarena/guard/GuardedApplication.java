package dev.requestarena.guard;

import org.springframework.boot.data.jpa.autoconfigure.DataJpaRepositoriesAutoConfiguration;
import org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

import javax.sql.DataSource;

import dev.requestarena.guard.internal.core.Stops;
import dev.requestarena.memory.LimitException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.ResponseEntity;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.servlet.mvc.method.annotation.StreamingResponseBody;

/** Handlers that are stopped on purpose, and that make the worst of it. */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration(exclude = { HibernateJpaAutoConfiguration.class, DataJpaRepositoriesAutoConfiguration.class })
@RestController
class GuardedApplication {

	private final JdbcClient database;

	private final DataSource source;

	private final TransactionTemplate transactions;

	private final RestClient client;

	GuardedApplication(JdbcClient database, DataSource source, TransactionTemplate transactions,
			RestClient.Builder client) {
		this.database = database;
		database.sql("create table if not exists note (id int)").update();
		this.source = source;
		this.transactions = transactions;
		this.client = client.clone().defaultHeader("From", "ledger").build();
	}

	@ExceptionHandler
	ResponseEntity<String> anything(Exception failure) {
		return ResponseEntity.internalServerError().body(failure.toString());
	}

	@GetMapping("/hello")
	String hello() {
		HeapGuard.check();
		return "hello";
	}

	@PostMapping("/stopped/{where}")
	Object stopped(@PathVariable String where, HttpServletRequest request) throws IOException {
		if (where.equals("rows")) {
			return this.database.sql("select 1 union select 2").query((_, _) -> {
				Stops.now();
				return 1;
			}).list();
		}
		Stops.now();
		return switch (where) {
			case "body" -> request.getInputStream().readAllBytes();
			case "reader" -> request.getReader().readLine();
			case "call" -> this.database.sql("select 1").query().singleValue();
			case "reply" -> this.client.get()
				.uri("http://127.0.0.1:" + request.getLocalPort() + "/hello")
				.retrieve()
				.body(String.class);
			case "short" -> "done";
			default -> Map.of("written by", List.of("Jackson".repeat(1000)));
		};
	}

	@PostMapping("/part")
	int part(@RequestParam MultipartFile file) throws IOException {
		Stops.now();
		return file.getBytes().length;
	}

	@GetMapping("/later")
	Callable<String> later() {
		return () -> {
			Stops.of(false).run();
			return hello();
		};
	}

	@GetMapping("/swallowed/{how}")
	void swallowed(@PathVariable String how, HttpServletResponse response) throws IOException {
		swallowAStop();
		switch (how) {
			case "replaced" -> throw new IllegalStateException("Something went wrong");
			case "error" -> response.sendError(400);
			default -> response.setStatus(204);
		}
	}

	private static void swallowAStop() {
		Stops.now();
		try {
			HeapGuard.check();
		}
		catch (LimitException ex) {
			// As careless code does.
		}
	}

	@GetMapping("/begun")
	StreamingResponseBody begun() {
		return (body) -> {
			try (OutputStream out = body) {
				out.write(new byte[100_000]);
				out.flush();
				Stops.now();
				out.write(1);
			}
		};
	}

	@PostMapping("/notes/{how}")
	void note(@PathVariable String how) throws SQLException {
		if (how.equals("managed")) {
			this.transactions.executeWithoutResult((_) -> {
				this.database.sql("insert into note values (1)").update();
				swallowAStop();
			});
			return;
		}
		try (Connection connection = this.source.getConnection(); Statement statement = connection.createStatement()) {
			connection.setAutoCommit(false);
			try {
				statement.executeUpdate("insert into note values (1)");
				Stops.now();
				statement.executeUpdate("insert into note values (2)");
				connection.commit();
			}
			finally {
				connection.setAutoCommit(true);
			}
		}
	}

	/** Runs a statement of half a second, and is stopped in the middle of it. */
	@PostMapping("/slow")
	void slow(@RequestParam String sql) throws SQLException {
		try (Connection connection = this.source.getConnection(); Statement statement = connection.createStatement()) {
			CompletableFuture.delayedExecutor(200, TimeUnit.MILLISECONDS).execute(Stops.of(true));
			statement.execute(sql);
		}
	}

	@PostMapping("/relay")
	String relay(HttpServletRequest request) {
		return this.client.post()
			.uri("http://127.0.0.1:" + request.getLocalPort() + "/framing")
			.body((out) -> out.write(new byte[100_000]))
			.retrieve()
			.body(String.class);
	}

	@PostMapping("/framing")
	String framing(HttpServletRequest request, InputStream body) throws IOException {
		return request.getHeader("From") + " " + request.getContentLength() + " " + body.readAllBytes().length;
	}

}
