package dev.requestarena.bench.report;

import java.util.ArrayList;
import java.util.List;

/** What a run has measured so far: comparisons with peers, and further tables. */
final class Findings {

	final List<Comparison> comparisons = new ArrayList<>();

	private final StringBuilder sections = new StringBuilder();

	void add(Comparison comparison) {
		this.comparisons.add(comparison);
	}

	void add(String title, Table table) {
		this.sections.append("\n### ").append(title).append("\n\n").append(table);
	}

	String toMarkdown() {
		Table table = new Table("Work", "Peer", "Ours", "Peer's", "Our lead");
		String previous = "";
		for (Comparison each : this.comparisons) {
			table.row(each.work().equals(previous) ? "" : each.work(), each.peer(), each.ours(), each.theirs(),
					each.lead().in("×"));
			previous = each.work();
		}
		return table.toString() + this.sections;
	}

}
