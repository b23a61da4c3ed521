package dev.requestarena.bench.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import dev.requestarena.bench.ContainerRaces;
import dev.requestarena.bench.JsonRaces;
import dev.requestarena.bench.RaceTrack;

/** Measures the jobs that share one JVM; see {@link RaceTrack}. */
record RaceSuite(Effort effort, Repeats repeats, Findings findings) {

	static final String MEAN = "Geometric mean";

	void containers() {
		List<Outcome> outcomes = run("containers");
		for (int size : new int[] { ContainerRaces.SMALL, ContainerRaces.LARGE }) {
			List<Outcome> everyday = outcomes.stream()
				.filter((each) -> each.work().equals(ContainerRaces.title(size)))
				.toList();
			everyday.forEach((each) -> this.findings.add(each.comparison()));
			this.findings.add(new Comparison(ContainerRaces.title(size), MEAN, "", "",
					Figure.geometricMean(everyday.stream().map((each) -> each.comparison().lead()).toList())));
			outcomes.removeAll(everyday);
		}
		outcomes.forEach((each) -> this.findings.add(each.comparison()));
	}

	void json() {
		List<Outcome> outcomes = run("json");
		outcomes.forEach((each) -> this.findings.add(each.comparison()));
		Table table = new Table("Body", "`PmrJson`: arena for each byte", "Heap allocated",
				"`readTree`: heap allocated", "`PmrVector`: arena for each byte");
		for (int size : JsonRaces.SIZES) {
			Outcome tree = outcomes.stream()
				.filter((each) -> each.work().equals(JsonRaces.title(size)) && each.peer().contains("readTree"))
				.findFirst()
				.orElseThrow();
			byte[] body = JsonRaces.body(size, 0);
			table.row(tree.work(), Figure.rounded(JsonRaces.heldFor(body, true)), tree.timing(0).heap(),
					tree.timing(1).heap(), Figure.rounded(JsonRaces.heldFor(body, false)));
		}
		this.findings.add("Memory for JSON", table);
	}

	private List<Outcome> run(String suite) {
		List<String> command = new ArrayList<>(List.of(Commands.JAVA));
		command.addAll(Jmh.JVM_OPTIONS);
		// A heap that grew in mid-run would stall whichever job met that.
		command.add("-Xms2g");
		command.addAll(List.of("-cp", System.getProperty("java.class.path"), RaceTrack.class.getName(), suite,
				"" + this.effort.warmups(), "" + this.effort.iterations(), "" + this.effort.millis() / 3,
				"" + this.repeats.left().toMillis()));
		Map<List<String>, Outcome> outcomes = new LinkedHashMap<>();
		Commands.output(command.toArray(String[]::new))
			.lines()
			.filter((line) -> line.contains("\t"))
			.forEach((line) -> {
				List<String> cells = List.of(line.split("\t", -1));
				outcomes
					.computeIfAbsent(cells.subList(0, 2),
							(names) -> new Outcome(names.get(0), names.get(1), new ArrayList<>()))
					.rounds()
					.add(cells.stream().skip(2).map(Double::valueOf).toList());
			});
		return new ArrayList<>(outcomes.values());
	}

	/** Each round is our time, the peer's, our heap and the peer's. */
	private record Outcome(String work, String peer, List<List<Double>> rounds) {

		Timing timing(int side) {
			return new Timing(Figure.of(column(side)), Figure.of(column(2 + side)).mean());
		}

		private List<Double> column(int index) {
			return this.rounds.stream().map((round) -> round.get(index)).toList();
		}

		Comparison comparison() {
			return new Comparison(this.work, this.peer, timing(0).time(), timing(1).time(),
					Figure.ratio(column(1), column(0)));
		}

	}

}
