package dev.requestarena.bench.report;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Measures what the library costs handlers that make little or no use of it, as the
 * server's CPU time for a request. Throughput is too noisy to show that. Two JVMs differ
 * by themselves, so a third server, the twin of the one without the library, is the
 * control, and all three are started several times.
 */
record OverheadSuite(Effort effort, Repeats repeats, Findings findings) {

	static final String WORK = "CPU time for a request, against `arena.enabled=false`";

	static final String IDLE = "Allocates nothing";

	static final String CONTROL = "The control: `arena.enabled=false` on both sides";

	static final String ASYNC = "Asynchronous, allocates one block";

	void run() throws IOException {
		List<Trio> trios = new ArrayList<>();
		while (trios.size() < this.effort.trios()) {
			trios.add(measure(trios.size()));
		}
		this.repeats.until(() -> trios.size() < 3 || across(trios, IDLE, Trio::with).lead().steady(),
				() -> trios.add(measure(trios.size())));
		this.findings.add(across(trios, IDLE, Trio::with));
		this.findings.add(across(trios, CONTROL, Trio::twin));
		Table table = new Table("Heap allocated for a request", "With the library", "Without");
		table.row(IDLE, Figure.bytes(trios.getLast().with().heapBytes()),
				Figure.bytes(trios.getLast().without().heapBytes()));
		this.findings.add("Garbage", table);
	}

	private Trio measure(int number) throws IOException {
		try (Server with = start("enabled", "-Darena.response-header=false");
				Server without = start("disabled", "-Darena.enabled=false");
				Server twin = start("twin", "-Darena.enabled=false")) {
			Trio trio = new Trio(new Load(with, "/nothing"), new Load(without, "/nothing"), new Load(twin, "/nothing"));
			List<Load> loads = List.of(trio.with(), trio.without(), trio.twin());
			for (Load load : loads) {
				load.warmUp(6 * this.effort.roundSeconds());
			}
			Load.alternate(loads, 2 * this.effort.roundSeconds(), 1);
			if (number == 0) {
				measureAsync(with, without);
			}
			return trio;
		}
	}

	/** The heap is small, as in the image, so that the library's garbage counts most. */
	private static Server start(String name, String setting) throws IOException {
		return new Server(name, "-Xms128m", "-Xmx128m", "-XX:+AlwaysPreTouch", Server.FIXED_MARKING, setting);
	}

	/** These differ by more than two JVMs do, so one pair is enough. */
	private void measureAsync(Server with, Server without) throws IOException {
		Load nothing = new Load(with, "/async/nothing");
		Load little = new Load(with, "/async/little");
		Load theirs = new Load(without, "/async/nothing");
		List<Load> loads = List.of(nothing, little, theirs);
		for (Load load : loads) {
			load.warmUp(2 * this.effort.roundSeconds());
		}
		Load.alternate(loads, this.effort.rounds(), 1);
		this.repeats.until(
				() -> Stream.of(nothing, little)
					.allMatch((ours) -> Figure.ratio(theirs.processorMicros(), ours.processorMicros()).steady()),
				() -> Load.alternate(loads, 2, 1));
		this.findings
			.add(compare("Asynchronous, allocates nothing", nothing.processorMicros(), theirs.processorMicros()));
		this.findings.add(compare(ASYNC, little.processorMicros(), theirs.processorMicros()));
	}

	/** Each JVM is one sample, since its rounds share the luck of its compilation. */
	private static Comparison across(List<Trio> trios, String name, Function<Trio, Load> ours) {
		return compare(name, means(trios, ours), means(trios, Trio::without));
	}

	private static List<Double> means(List<Trio> trios, Function<Trio, Load> side) {
		return trios.stream().map((trio) -> Figure.of(side.apply(trio).processorMicros()).mean()).toList();
	}

	private static Comparison compare(String name, List<Double> ours, List<Double> theirs) {
		return new Comparison(WORK, name, Figure.of(ours).in(" µs"), Figure.of(theirs).in(" µs"),
				Figure.ratio(theirs, ours));
	}

	private record Trio(Load with, Load without, Load twin) {
	}

}
