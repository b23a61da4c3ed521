package dev.requestarena.bench.report;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;

import dev.requestarena.bench.AggregateBenchmark;
import dev.requestarena.bench.SortBenchmark;

/** Measures the service layer in process. */
record TableSuite(Jmh jmh, Findings findings) {

	void aggregate() {
		Table table = new Table("Aggregation, 11 MB", "Ours", "Heap allocated", "Our algorithm on heap arrays",
				"Heap allocated", "FastCSV records", "Heap allocated");
		for (int keys : new int[] { 10, 50_000 }) {
			String name = String.format(Locale.ROOT, "%,d keys", keys);
			Function<String, Timing> run = (method) -> this.jmh.run(AggregateBenchmark.class, method, 1,
					"keys=" + keys);
			Timing ours = run.apply("arena");
			Timing records = run.apply("fastCsv");
			String work = "Aggregate 11 MB, " + name;
			this.findings.add(Comparison.of(work, "FastCSV records, heap map", ours, records));
			this.findings.add(Comparison.of(work, "FastCSV callback, heap map", ours, run.apply("fastCsvCallback")));
			this.findings.add(Comparison.of(work, "DuckDB, one thread", ours, run.apply("duckDb")));
			Timing flat = run.apply("overHeapArrays");
			table.row(name, ours.time(), ours.heap(), flat.time(), flat.heap(), records.time(), records.heap());
		}
		this.findings.add("The arena and the flat layout", table);
	}

	void sort() {
		this.findings.add(Comparison.of("Sort 11 MB", "FastCSV, `List.sort`",
				this.jmh.run(SortBenchmark.class, "arena", 1), this.jmh.run(SortBenchmark.class, "fastCsv", 1)));
	}

	void growth() {
		Table table = new Table("File, with 50,000 possible keys", "Aggregate", "Heap allocated", "Sort",
				"Heap allocated");
		for (String[] file : List.of(new String[] { "1 MB", "rows=18000" }, new String[] { "100 MB", "rows=1800000" },
				new String[] { "The 11 MB file with every field quoted", "quoted=true" })) {
			Timing aggregate = this.jmh.run(AggregateBenchmark.class, "arena", 1, file[1]);
			Timing sort = this.jmh.run(SortBenchmark.class, "arena", 1, file[1]);
			table.row(file[0], aggregate.time(), aggregate.heap(), sort.time(), sort.heap());
		}
		this.findings.add("Growth and quoting", table);
	}

}
