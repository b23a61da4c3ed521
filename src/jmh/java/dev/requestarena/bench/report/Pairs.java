package dev.requestarena.bench.report;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * The same cases measured on several pairs of servers, since two JVMs differ by more than
 * a small overhead.
 */
final class Pairs {

	/** For each case, our load and the peer's in each pair of JVMs. */
	private final Map<String, List<List<Load>>> cases = new LinkedHashMap<>();

	void measure(String name, Load ours, Load theirs, int warmUpSeconds, int rounds, int seconds)
			throws IOException, InterruptedException {
		Load.alternate(ours, theirs, warmUpSeconds, rounds, seconds);
		this.cases.computeIfAbsent(name, (_) -> new ArrayList<>()).add(List.of(ours, theirs));
	}

	void addTo(Findings findings, String work) {
		this.cases.forEach((name,
				pairs) -> findings.add(new Comparison(work, name, figure(pairs, (pair) -> pair.get(0).rate()).in(""),
						figure(pairs, (pair) -> pair.get(1).rate()).in(""),
						figure(pairs, (pair) -> pair.get(0).leadOver(pair.get(1))))));
	}

	private static Figure figure(List<List<Load>> pairs, Function<List<Load>, Figure> ofPair) {
		return Figure.of(pairs.stream().map(ofPair).map(Figure::mean).toList());
	}

}
