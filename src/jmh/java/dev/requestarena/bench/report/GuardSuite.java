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
record GuardSuite(Effort effort, Repeats repeats, Findings findings) {

	static final String WORK = "A query over HTTP with the heap guard, against none";

	static final String SMALL = "10 rows";

	void run() throws IOException, SQLException {
		Optional<Database> database = Database.find();
		if (database.isEmpty()) {
			System.out.println("The guard suite is skipped, since " + Database.MISSING);
			return;
		}
		database.get().fill();
		try (RunningApplication with = start(database.get(), true);
				RunningApplication without = start(database.get(), false)) {
			measure(SMALL, with, without, 10, 5 * this.effort.roundSeconds());
			measure("100,000 rows", with, without, 100_000, this.effort.roundSeconds());
		}
	}

	private static RunningApplication start(Database database, boolean guarded) {
		return new RunningApplication(QueryController.class, "arena.heap.guard.enabled=" + guarded,
				"spring.datasource.url=" + database.plainUrl(), "server.tomcat.max-keep-alive-requests=-1")
			.start();
	}

	private void measure(String name, RunningApplication with, RunningApplication without, int rows, int warmUpSeconds)
			throws IOException {
		String path = "/entries?rows=" + rows;
		String reply = text(with, path);
		Results.checkEqual(name + ", counted", (long) rows, reply.chars().filter((each) -> each == '{').count());
		Results.checkEqual(name, text(without, path), reply);
		Turns turns = new Turns(with, without, path, new ArrayList<>(), new ArrayList<>());
		turns.take(warmUpSeconds);
		turns.guarded().clear();
		turns.plain().clear();
		turns.take(3 * this.effort.rounds());
		this.repeats.until(() -> turns.lead().steady(), () -> turns.take(this.effort.rounds()));
		this.findings.add(new Comparison(WORK, name, Figure.of(turns.guarded()).in(" ms"),
				Figure.of(turns.plain()).in(" ms"), turns.lead()));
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

	/** The mean milliseconds of a request to each side, in batches of a second. */
	private record Turns(RunningApplication with, RunningApplication without, String path, List<Double> guarded,
			List<Double> plain) {

		void take(int batches) throws IOException {
			for (int batch = 0; batch < batches; batch++) {
				long end = System.nanoTime() + 1_000_000_000L;
				double ours = 0;
				double theirs = 0;
				int count = 0;
				for (; System.nanoTime() - end < 0; count += 2) {
					ours += millis(this.with, this.path);
					theirs += millis(this.without, this.path) + millis(this.without, this.path);
					ours += millis(this.with, this.path);
				}
				this.guarded.add(ours / count);
				this.plain.add(theirs / count);
			}
		}

		Figure lead() {
			return Figure.ratio(this.plain, this.guarded);
		}

	}

}
