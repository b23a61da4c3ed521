package dev.requestarena.bench.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What one suite has measured.
 *
 * @param origin when, and on what
 * @param comparisons our figures against peers'
 * @param tables further figures in Markdown, by their titles
 */
record Findings(String origin, List<Comparison> comparisons, Map<String, String> tables) {

	Findings(String origin) {
		this(origin, new ArrayList<>(), new LinkedHashMap<>());
	}

	void add(Comparison comparison) {
		this.comparisons.add(comparison);
		System.out.println(comparison.name() + ": " + comparison.lead().withError("×"));
	}

	void add(String title, Table table) {
		this.tables.put(title, table.toString());
	}

	/**
	 * Tells whether the suite measured anything, which one without its database does not.
	 */
	boolean any() {
		return !this.comparisons.isEmpty() || !this.tables.isEmpty();
	}

}
