package dev.requestarena.bench.report;

import java.io.IOException;
import java.sql.SQLException;
import java.util.Optional;

import dev.requestarena.bench.Results;
import dev.requestarena.support.Database;

/** Measures what the heap guard costs queries that it has no reason to stop. */
final class GuardSuite {

	private final Effort effort;

	private final Findings findings;

	private final Pairs pairs = new Pairs();

	GuardSuite(Effort effort, Findings findings) {
		this.effort = effort;
		this.findings = findings;
	}

	void run() throws IOException, InterruptedException, SQLException {
		Optional<Database> database = Database.find();
		if (database.isEmpty()) {
			System.out.println("The guard suite is skipped, since " + Database.MISSING);
			return;
		}
		database.get().fill();
		for (int pair = 0; pair < this.effort.pairs(); pair++) {
			try (Server with = server(database.get(), true); Server without = server(database.get(), false)) {
				measure("A query of 10 rows", with, without, 10, 1);
				measure("A query of 100,000 rows", with, without, 100_000, this.effort.roundSeconds());
			}
		}
		this.pairs.addTo(this.findings, "Requests a second with the heap guard, against none");
	}

	private static Server server(Database database, boolean guarded) throws IOException, InterruptedException {
		return new Server(guarded ? "guarded" : "unguarded", "-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch",
				"-Darena.response-header=false", "-Darena.heap.guard.enabled=" + guarded,
				"-Dspring.datasource.url=" + database.plainUrl());
	}

	private void measure(String name, Server with, Server without, int rows, int seconds)
			throws IOException, InterruptedException {
		String path = "/entries?rows=" + rows;
		String reply = with.get(path);
		Results.checkEqual(name + ", counted", (long) rows, reply.chars().filter((each) -> each == '{').count());
		Results.checkEqual(name, without.get(path), reply);
		this.pairs.measure(name, new Load(with, path), new Load(without, path), 3 * this.effort.roundSeconds(),
				2 * this.effort.rounds(), seconds);
	}

}
