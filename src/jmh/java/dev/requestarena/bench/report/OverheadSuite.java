package dev.requestarena.bench.report;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Measures what the library costs handlers that make little or no use of it. Two JVMs
 * differ by more than the effect sought, so several pairs are measured.
 */
final class OverheadSuite {

	private final Effort effort;

	private final Findings findings;

	/** For each case, our load and the peer's in each pair of JVMs. */
	private final Map<String, List<List<Load>>> cases = new LinkedHashMap<>();

	OverheadSuite(Effort effort, Findings findings) {
		this.effort = effort;
		this.findings = findings;
	}

	void run() throws IOException, InterruptedException {
		for (int pair = 0; pair < this.effort.pairs(); pair++) {
			measurePair("128 MB", "128m", Server.FIXED_MARKING, false);
			measurePair("1 GB", "1g", "-XX:+G1UseAdaptiveIHOP", true);
		}
		this.cases.forEach((name,
				pairs) -> this.findings.add(new Comparison("Requests a second, against `arena.enabled=false`", name,
						figure(pairs, (pair) -> pair.get(0).rate()).in(""),
						figure(pairs, (pair) -> pair.get(1).rate()).in(""),
						figure(pairs, (pair) -> pair.get(0).leadOver(pair.get(1))))));
	}

	private static Figure figure(List<List<Load>> pairs, Function<List<Load>, Figure> ofPair) {
		return Figure.of(pairs.stream().map(ofPair).map(Figure::mean).toList());
	}

	private void measurePair(String name, String heap, String marking, boolean async)
			throws IOException, InterruptedException {
		try (Server with = new Server("enabled", "-Xms" + heap, "-Xmx" + heap, "-XX:+AlwaysPreTouch", marking,
				"-Darena.response-header=false");
				Server without = new Server("disabled", "-Xms" + heap, "-Xmx" + heap, "-XX:+AlwaysPreTouch", marking,
						"-Darena.enabled=false")) {
			int seconds = this.effort.roundSeconds();
			measure("Allocates nothing, heap of " + name, new Load(with, "/nothing"), new Load(without, "/nothing"),
					3 * seconds, 2 * this.effort.rounds());
			if (async) {
				measure("Asynchronous, allocates nothing", new Load(with, "/async/nothing"),
						new Load(without, "/async/nothing"), seconds, this.effort.rounds());
				measure("Asynchronous, allocates one block", new Load(with, "/async/little"),
						new Load(without, "/async/nothing"), 2, this.effort.rounds());
			}
		}
	}

	private void measure(String name, Load ours, Load theirs, int warmUpSeconds, int rounds)
			throws IOException, InterruptedException {
		Load.alternate(ours, theirs, warmUpSeconds, rounds, 1);
		this.cases.computeIfAbsent(name, (_) -> new ArrayList<>()).add(List.of(ours, theirs));
	}

}
