package dev.requestarena.bench.report;

/** A Markdown table that is built a row at a time. */
final class Table {

	private final StringBuilder text = new StringBuilder();

	Table(String... headings) {
		row(headings);
		this.text.append("|---".repeat(headings.length)).append("|\n");
	}

	void row(String... cells) {
		this.text.append("| ").append(String.join(" | ", cells)).append(" |\n");
	}

	@Override
	public String toString() {
		return this.text.toString();
	}

}
