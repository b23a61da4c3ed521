package dev.requestarena.bench.report;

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
		List<String> command = new ArrayList<>(List.of(Commands.JAVA));
		command.addAll(Jmh.JVM_OPTIONS);
		// The list gets all the heap that it could want, from the start.
		command.addAll(List.of("-Xms2g", "-cp", System.getProperty("java.class.path"), QueryTrack.class.getName(),
				database.get().plainUrl(), "" + Math.ceilDiv(this.effort.warmups(), 3), "" + this.effort.iterations(),
				"" + this.effort.millis()));
		List<String> lines = Commands.output(command.toArray(String[]::new)).lines().toList();
		byCase(lines, "time").forEach((name, rounds) -> {
			List<Double> ours = column(rounds, 2);
			List<Double> theirs = column(rounds, 3);
			this.findings.add(new Comparison("A query into the arena, against `query(…).list()`", name, time(ours),
					time(theirs), Figure.ratio(theirs, ours)));
		});
		Table table = new Table("Result", "`PmrVector`", "`List`");
		byCase(lines, "heap").forEach((name, once) -> table.row(name, Figure.bytes(column(once, 2).getFirst()),
				Figure.bytes(column(once, 3).getFirst())));
		this.findings.add("Live heap of a query's result", table);
	}

	private static Map<String, List<String[]>> byCase(List<String> lines, String kind) {
		return lines.stream()
			.filter((line) -> line.startsWith(kind + "\t"))
			.map((line) -> line.split("\t", -1))
			.collect(Collectors.groupingBy((cells) -> cells[1], LinkedHashMap::new, Collectors.toList()));
	}

	private static List<Double> column(List<String[]> rows, int index) {
		return rows.stream().map((cells) -> Double.valueOf(cells[index])).toList();
	}

	private static String time(List<Double> nanos) {
		return new Timing(Figure.of(nanos), Double.NaN).time();
	}

}
