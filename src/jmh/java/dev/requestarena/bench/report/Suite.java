package dev.requestarena.bench.report;

import java.time.Duration;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * A set of measurements that can be run on its own.
 *
 * @param name what the command calls it
 * @param spareSeconds its time for {@link Repeats}; a whole run has under three minutes
 * @param slow whether the quick form, which is too short to warm up a server, runs it
 * only when it is named
 * @param body what measures
 */
record Suite(String name, int spareSeconds, boolean slow, Body body) {

	static final List<Suite> ALL = List.of(
			inJmh("life", 12, (jmh, findings) -> new AllocatorSuite(jmh, findings).requestLife()),
			inJmh("pools", 5, (jmh, findings) -> new AllocatorSuite(jmh, findings).pools()),
			inJmh("shared", 4, (jmh, findings) -> new AllocatorSuite(jmh, findings).sharedLifetime()),
			new Suite("containers", 30, false,
					(effort, repeats, findings) -> new RaceSuite(effort, repeats, findings).containers()),
			inJmh("maps", 10, (jmh, findings) -> new AllocatorSuite(jmh, findings).maps()),
			new Suite("json", 15, false,
					(effort, repeats, findings) -> new RaceSuite(effort, repeats, findings).json()),
			inJmh("aggregate", 12, (jmh, findings) -> new TableSuite(jmh, findings).aggregate()),
			inJmh("sort", 8, (jmh, findings) -> new TableSuite(jmh, findings).sort()),
			new Suite("growth", 5, true,
					(effort, repeats, findings) -> new TableSuite(new Jmh(effort, repeats), findings).growth()),
			new Suite("http", 25, true, (effort, repeats, findings) -> new HttpSuite(effort, repeats, findings).run()),
			new Suite("overhead", 10, true,
					(effort, repeats, findings) -> new OverheadSuite(effort, repeats, findings).run()),
			new Suite("guard", 8, true, (effort, repeats, findings) -> new GuardSuite(effort, repeats, findings).run()),
			new Suite("queries", 0, true, (effort, _, findings) -> new QuerySuite(effort, findings).run()));

	static final List<String> NAMES = ALL.stream().map(Suite::name).toList();

	static Suite named(String name) {
		return ALL.stream()
			.filter((each) -> each.name.equals(name))
			.findFirst()
			.orElseThrow(() -> new IllegalArgumentException("The suites are " + NAMES + ", not " + name));
	}

	private static Suite inJmh(String name, int spareSeconds, BiConsumer<Jmh, Findings> body) {
		return new Suite(name, spareSeconds, false,
				(effort, repeats, findings) -> body.accept(new Jmh(effort, repeats), findings));
	}

	Findings run(Effort effort, String origin) throws Exception {
		Findings findings = new Findings(origin);
		this.body.run(effort, new Repeats(Duration.ofSeconds(this.spareSeconds).dividedBy(effort.allShapes() ? 1 : 4)),
				findings);
		return findings;
	}

	interface Body {

		void run(Effort effort, Repeats repeats, Findings findings) throws Exception;

	}

}
