package dev.requestarena.bench.report;

import java.io.IOException;

/** Measures what the library costs handlers that make little or no use of it. */
final class OverheadSuite {

	private final Effort effort;

	private final Findings findings;

	private final Pairs pairs = new Pairs();

	OverheadSuite(Effort effort, Findings findings) {
		this.effort = effort;
		this.findings = findings;
	}

	void run() throws IOException, InterruptedException {
		for (int pair = 0; pair < this.effort.pairs(); pair++) {
			measurePair("128 MB", "128m", Server.FIXED_MARKING, false);
			measurePair("1 GB", "1g", "-XX:+G1UseAdaptiveIHOP", true);
		}
		this.pairs.addTo(this.findings, "Requests a second, against `arena.enabled=false`");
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
		this.pairs.measure(name, ours, theirs, warmUpSeconds, rounds, 1);
	}

}
