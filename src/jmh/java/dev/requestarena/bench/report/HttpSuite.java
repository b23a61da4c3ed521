package dev.requestarena.bench.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

import dev.requestarena.bench.JsonRaces;
import dev.requestarena.bench.Results;
import dev.requestarena.service.BenchmarkFile;

/**
 * Measures the service over HTTP against the same application with arenas off. Each has 2
 * GB, and their rounds alternate so that a drift in the machine's speed meets both.
 */
record HttpSuite(Effort effort, Repeats repeats, Findings findings) {

	static final String RECORDS = "10 MB of JSON to records";

	static final String RATE = "Heap version: requests a second";

	static String title(String job) {
		return job + " over HTTP, 8 connections";
	}

	void run() throws IOException {
		Path file = Files.write(Commands.WORK.resolve("upload.csv"),
				BenchmarkFile.generate(BenchmarkFile.ROWS, 50_000, false));
		Table table = new Table("Over HTTP", "Heap allocated for a request", "GC pauses in 100 requests",
				"Pause for a request", "Peak RSS");
		try (Server arena = new Server("arena", "-Xms128m", "-Xmx128m", Server.FIXED_MARKING,
				"-Darena.total-limit=1920MB");
				Server heap = new Server("heap", "-Xms2g", "-Xmx2g", "-Darena.enabled=false")) {
			compare("Aggregate", new Load(arena, "/v1/tables/aggregate?by=customer&sum=amount", file),
					new Load(heap, "/heap/aggregate?by=customer&sum=amount", file), table);
			compare("Sort", new Load(arena, "/v1/tables/sort?by=amount:num", file),
					new Load(heap, "/heap/sort?by=amount", file), table);
			Path json = Files.write(Commands.WORK.resolve("orders.json"), JsonRaces.body(10 << 20, 0));
			compare(RECORDS, new Load(arena, "/json/vector", json), new Load(heap, "/json/list", json), table);
			compare("10 MB of JSON to a document", new Load(arena, "/json/document", json),
					new Load(heap, "/json/tree", json), table);
		}
		this.findings.add("Memory over HTTP", table);
	}

	private void compare(String job, Load ours, Load theirs, Table table) throws IOException {
		Results.checkEqual(job + " over HTTP", theirs.reply(), ours.reply());
		int seconds = this.effort.roundSeconds();
		ours.warmUp(seconds + 1);
		theirs.warmUp(seconds + 1);
		List<Load> both = List.of(ours, theirs);
		Load.alternate(both, this.effort.rounds(), seconds);
		this.repeats.until(() -> ours.leadOver(theirs).steady(), () -> Load.alternate(both, 1, seconds));
		String work = title(job);
		this.findings.add(new Comparison(work, RATE, ours.rate().in(""), theirs.rate().in(""), ours.leadOver(theirs)));
		this.findings.add(new Comparison(work, "Heap version: p99", ours.p99Millis().in(" ms"),
				theirs.p99Millis().in(" ms"), theirs.p99Millis().dividedBy(ours.p99Millis())));
		ours.addTo(table, job + ", arena");
		theirs.addTo(table, job + ", heap");
	}

}
