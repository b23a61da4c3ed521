package dev.requestarena.bench.report;

import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

import dev.requestarena.bench.QueryTrack;
import dev.requestarena.support.Database;

/**
 * Measures {@code PmrQueries} beside {@code JdbcClient}'s list; see {@link QueryTrack}.
 */
record QuerySuite(Effort effort, Findings findings) {

	void run() throws SQLException {
		Optional<Database> database = Database.find();
		if (database.isEmpty()) {
			System.out.println("The query suite is skipped, since " + Database.MISSING);
			return;
		}
		database.get().fill();
		List<String> command = new ArrayList<>(
				List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
		command.addAll(Jmh.JVM_OPTIONS);
		// The list gets all the heap that it could want, from the start.
		command.addAll(List.of("-Xms2g", "-cp", System.getProperty("java.class.path"), QueryTrack.class.getName(),
				database.get().plainUrl(), "" + Math.ceilDiv(this.effort.warmups(), 3), "" + this.effort.iterations(),
				"" + this.effort.millis()));
		List<String> lines = Commands.output(command.toArray(String[]::new)).lines().toList();
		byCase(lines, "time").forEach(
				(name, rounds) -> this.findings.add(Comparison.of("A query into the arena, against `query(…).list()`",
						name, new Timing(figure(rounds, 2), Double.NaN), new Timing(figure(rounds, 3), Double.NaN))));
		Table table = new Table("Result", "`PmrVector`", "`List`");
		byCase(lines, "heap").forEach((name, once) -> table.row(name, Figure.bytes(figure(once, 2).mean()),
				Figure.bytes(figure(once, 3).mean())));
		this.findings.add("Live heap of a query's result", table);
	}

	private static Map<String, List<String[]>> byCase(List<String> lines, String kind) {
		return lines.stream()
			.filter((line) -> line.startsWith(kind + "\t"))
			.map((line) -> line.split("\t", -1))
			.collect(Collectors.groupingBy((cells) -> cells[1], LinkedHashMap::new, Collectors.toList()));
	}

	private static Figure figure(List<String[]> rows, int column) {
		return Figure.of(rows.stream().map((cells) -> Double.valueOf(cells[column])).toList());
	}

}
