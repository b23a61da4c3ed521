package dev.requestarena.bench.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

import dev.requestarena.bench.QueryController;
import dev.requestarena.bench.Results;
import dev.requestarena.support.Database;
import dev.requestarena.support.RunningApplication;

/**
 * Measures what the heap guard costs queries that it has no reason to stop. Two JVMs, or
 * two seconds, differ by more than that. So both applications run in this JVM, and take
 * turns request by request.
 */
final class GuardSuite {

	private static final int BATCHES = 10;

	private final Effort effort;

	private final Findings findings;

	GuardSuite(Effort effort, Findings findings) {
		this.effort = effort;
		this.findings = findings;
	}

	void run() throws IOException, SQLException {
		Optional<Database> database = Database.find();
		if (database.isEmpty()) {
			System.out.println("The guard suite is skipped, since " + Database.MISSING);
			return;
		}
		database.get().fill();
		try (RunningApplication with = start(database.get(), true);
				RunningApplication without = start(database.get(), false)) {
			measure("10 rows", with, without, 10);
			measure("100,000 rows", with, without, 100_000);
		}
	}

	private static RunningApplication start(Database database, boolean guarded) {
		return new RunningApplication(QueryController.class, "arena.heap.guard.enabled=" + guarded,
				"spring.datasource.url=" + database.plainUrl(), "server.tomcat.max-keep-alive-requests=-1")
			.start();
	}

	private void measure(String name, RunningApplication with, RunningApplication without, int rows)
			throws IOException {
		String path = "/entries?rows=" + rows;
		String reply = text(with, path);
		Results.checkEqual(name + ", counted", (long) rows, reply.chars().filter((each) -> each == '{').count());
		Results.checkEqual(name, text(without, path), reply);
		List<Double> ours = new ArrayList<>();
		List<Double> theirs = new ArrayList<>();
		List<Double> leads = new ArrayList<>();
		for (int batch = -BATCHES / 2; batch < BATCHES; batch++) {
			long end = System.nanoTime() + this.effort.rounds() * 1_000_000_000L;
			double guarded = 0;
			double plain = 0;
			int count = 0;
			for (; System.nanoTime() - end < 0; count += 2) {
				guarded += millis(with, path);
				plain += millis(without, path) + millis(without, path);
				guarded += millis(with, path);
			}
			if (batch >= 0) {
				ours.add(guarded / count);
				theirs.add(plain / count);
				leads.add(plain / guarded);
			}
		}
		this.findings.add(new Comparison("A query over HTTP with the heap guard, against none", name,
				Figure.of(ours).in(" ms"), Figure.of(theirs).in(" ms"), Figure.of(leads)));
	}

	private static String text(RunningApplication server, String path) throws IOException {
		try (InputStream body = server.uri(path).toURL().openStream()) {
			return new String(body.readAllBytes(), StandardCharsets.UTF_8);
		}
	}

	private static double millis(RunningApplication server, String path) throws IOException {
		long start = System.nanoTime();
		try (InputStream body = server.uri(path).toURL().openStream()) {
			body.transferTo(OutputStream.nullOutputStream());
		}
		return (System.nanoTime() - start) / 1e6;
	}

}
