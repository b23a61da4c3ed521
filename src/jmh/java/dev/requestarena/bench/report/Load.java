package dev.requestarena.bench.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import dev.requestarena.bench.Results;

/** Rounds of load from {@code wrk} on one URL, over eight connections. */
final class Load {

	private static final int CONNECTIONS = 8;

	private static final int WARM_UP_STEP_SECONDS = 2;

	/** In a step, of which that is a fortieth. */
	private static final int COMPILING_WHEN_WARM_MILLIS = 50;

	private final Server server;

	private final String path;

	private final List<String> body;

	private final List<Double> rates = new ArrayList<>();

	private final List<Double> p99Millis = new ArrayList<>();

	private final List<Double> processorMicros = new ArrayList<>();

	private double requests;

	private double heapBytes;

	private double pauses;

	private double pauseMillis;

	Load(Server server, String path, Path... body) {
		this.server = server;
		this.path = path;
		this.body = Stream.of(body).map(Path::toString).toList();
	}

	/** Measures loads by turns, so that a drift in the machine's speed meets all. */
	static void alternate(List<Load> loads, int rounds, int seconds) throws IOException {
		for (int round = 0; round < rounds; round++) {
			for (int i = 0; i < loads.size(); i++) {
				// None is always first.
				loads.get((round + i) % loads.size()).measure(seconds);
			}
		}
	}

	String reply() throws IOException {
		return this.server.post(this.path, Path.of(this.body.getFirst()));
	}

	/**
	 * Loads the server until it has all but stopped compiling, or for so long at most.
	 */
	void warmUp(int mostSeconds) throws IOException {
		for (int spent = 0; spent < mostSeconds; spent += WARM_UP_STEP_SECONDS) {
			long before = this.server.usage().compilingMillis();
			run(WARM_UP_STEP_SECONDS);
			if (this.server.usage().compilingMillis() - before < COMPILING_WHEN_WARM_MILLIS) {
				break;
			}
		}
		this.server.awaitIdle();
	}

	private void measure(int seconds) throws IOException {
		Server.Usage before = this.server.usage();
		double[] round = run(seconds);
		this.server.awaitIdle();
		Server.Usage after = this.server.usage();
		if (round[0] == 0 && seconds < 30) {
			measure(2 * seconds);
			return;
		}
		if (round[0] == 0) {
			throw new IllegalStateException("No request to " + this.path + " finished in " + seconds + " seconds");
		}
		// The requests cut off at the end are half done on average, which matters most to
		// a slow server.
		double served = round[0] + CONNECTIONS / 2.0;
		this.rates.add(served / round[1] * 1e6);
		this.p99Millis.add(round[2] / 1e3);
		this.processorMicros.add((after.processorNanos() - before.processorNanos()) / 1e3 / served);
		this.requests += served;
		this.heapBytes += after.heapBytes() - before.heapBytes();
		this.pauses += after.pauses() - before.pauses();
		this.pauseMillis += after.pauseMillis() - before.pauseMillis();
		System.out.printf("%s: %s requests/s, %s µs of CPU each%n", this.path, Figure.rounded(this.rates.getLast()),
				Figure.rounded(this.processorMicros.getLast()));
	}

	private double[] run(int seconds) {
		Stream<String> command = Stream.of("wrk", "-t1", "-c" + CONNECTIONS, "-d" + seconds + "s", "--timeout", "60s",
				"-s", "src/jmh/lua/load.lua", this.server.url(this.path), "--");
		String summary = Commands.output(Stream.concat(command, this.body.stream()).toArray(String[]::new))
			.lines()
			.toList()
			.getLast();
		double[] figures = Pattern.compile(" ").splitAsStream(summary).mapToDouble(Double::parseDouble).toArray();
		Results.checkEqual("The count of failed requests to " + this.path, 0.0, figures[3]);
		return figures;
	}

	Figure rate() {
		return Figure.of(this.rates);
	}

	Figure leadOver(Load other) {
		return Figure.ratio(this.rates, other.rates);
	}

	/**
	 * Returns the CPU time of the server's whole process for a request, in each round.
	 */
	List<Double> processorMicros() {
		return this.processorMicros;
	}

	/** Returns the heap allocated for a request. */
	double heapBytes() {
		return this.heapBytes / this.requests;
	}

	Figure p99Millis() {
		return Figure.of(this.p99Millis);
	}

	void addTo(Table table, String name) throws IOException {
		table.row(name, Figure.bytes(heapBytes()), Figure.rounded(100 * this.pauses / this.requests),
				Figure.rounded(this.pauseMillis / this.requests) + " ms",
				Figure.bytes(this.server.peakResidentBytes()));
	}

}
