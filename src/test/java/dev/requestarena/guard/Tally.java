package dev.requestarena.guard;

import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** What came of one load at one width, over all of its runs. Any thread may add to it. */
final class Tally {

	static final String SMALL = "small request";

	static final String EXPORT = "export";

	static final String HEADINGS = """
			| Load | At once | Runs | Survived | Outcomes | Small requests served | Slowest, ms | Exports whole | Seconds |
			|---|---|---|---|---|---|---|---|---|
			""";

	final Load load;

	final int width;

	private final Map<String, Integer> outcomes = new TreeMap<>();

	private final Map<String, Integer> sent = new TreeMap<>();

	private final Map<String, Integer> served = new TreeMap<>();

	private final List<String> faults = new ArrayList<>();

	private int runs;

	private int survived;

	private long slowestMillis;

	private long millis;

	Tally(Load load, int width) {
		this.load = load;
		this.width = width;
	}

	static String describe(HttpResponse<String> reply) {
		return reply.statusCode() + " " + reply.headers().firstValue("Content-Type").orElse("") + " "
				+ reply.body().substring(0, Math.min(200, reply.body().length()));
	}

	synchronized void run(boolean survived, List<String> outcomes, Duration time) {
		this.runs++;
		this.survived += survived ? 1 : 0;
		this.millis += time.toMillis();
		outcomes.forEach((outcome) -> this.outcomes.merge(outcome, 1, Integer::sum));
	}

	synchronized void bystander(String kind, String faultOrNull) {
		this.sent.merge(kind, 1, Integer::sum);
		if (faultOrNull == null) {
			this.served.merge(kind, 1, Integer::sum);
		}
		else {
			fault(kind + " failed: " + faultOrNull);
		}
	}

	synchronized void smallTook(Duration time) {
		this.slowestMillis = Math.max(this.slowestMillis, time.toMillis());
	}

	synchronized void fault(String fault) {
		this.faults.add(this.load.name() + " x" + this.width + ": " + fault);
	}

	synchronized List<String> faults() {
		return this.faults.stream().distinct().toList();
	}

	synchronized String row() {
		String counts = this.outcomes.entrySet()
			.stream()
			.map((outcome) -> outcome.getKey() + ": " + outcome.getValue())
			.collect(Collectors.joining(", "));
		return "| %s | %d | %d | %d | %s | %s | %d | %s | %.1f |\n".formatted(this.load.name(), this.width, this.runs,
				this.survived, counts, share(SMALL), this.slowestMillis, share(EXPORT), this.millis / 1000.0);
	}

	private String share(String kind) {
		return this.served.getOrDefault(kind, 0) + " of " + this.sent.getOrDefault(kind, 0);
	}

}
