package dev.requestarena.bench.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The speed page's results, its chart and the reference page. */
final class Pages {

	private static final String PAGE = "performance.md";

	private static final String REFERENCE = "performance-reference.md";

	private static final String CHART = "images/performance.svg";

	private static final String START = "<!-- The benchmarks write from here -->\n";

	private static final String END = "<!-- to here -->";

	private final Map<String, Findings> latest;

	/** Takes the latest findings by the name of their suite. */
	Pages(Map<String, Findings> latest) {
		this.latest = latest;
	}

	List<String> unmeasured() {
		return Suite.NAMES.stream().filter((name) -> !this.latest.containsKey(name)).toList();
	}

	/** Writes to a folder, taking the speed page's prose from the one in {@code docs}. */
	void write(Path docs, Path folder) throws IOException {
		String page = Files.readString(docs.resolve(PAGE));
		if (!page.contains(START) || !page.contains(END)) {
			throw new IllegalStateException(PAGE + " has lost the comments that mark where the results go");
		}
		Files.writeString(folder.resolve(PAGE),
				page.substring(0, page.indexOf(START)) + START + summary() + page.substring(page.indexOf(END)));
		Files.writeString(folder.resolve(REFERENCE), reference());
		Files.createDirectories(folder.resolve(CHART).getParent());
		Files.writeString(folder.resolve(CHART), Chart.svg(bars()));
	}

	/** Returns the table of headlines, and what it leaves out. */
	String summary() {
		Table table = new Table("Work", "Ours", "Against", "Our lead", "Also against", "Our lead");
		List<String> leftOut = new ArrayList<>();
		String topic = "";
		List<String> absent = new ArrayList<>();
		for (Headline headline : Headline.ALL) {
			List<Comparison> found = comparisons(headline);
			headline.peers()
				.stream()
				.filter((peer) -> found.stream().noneMatch((each) -> each.peer().equals(peer.label())))
				.forEach((peer) -> absent.add(headline.label() + ", against " + peer.label()));
			found.stream()
				.filter((each) -> !each.lead().steady())
				.forEach((each) -> leftOut.add(each.work() + ", against " + each.peer()));
			List<Comparison> steady = steady(found);
			if (steady.isEmpty()) {
				continue;
			}
			if (!headline.topic().equals(topic)) {
				topic = headline.topic();
				table.row("**" + topic + "**", "", "", "", "", "");
			}
			Comparison first = steady.getFirst();
			boolean two = steady.size() > 1;
			table.row(first.work(), first.ours(), first.peer(), first.lead().in("×"),
					two ? steady.getLast().peer() : "", two ? steady.getLast().lead().in("×") : "");
		}
		return origins() + "\n\n" + table + leftOut(leftOut) + list("Not measured", absent) + "\n[The reference page]("
				+ REFERENCE + ") has every other figure: more peers and sizes, memory use and latency.\n";
	}

	private List<Comparison> comparisons(Headline headline) {
		Findings findings = this.latest.get(headline.suite());
		return (findings != null) ? headline.in(findings) : List.of();
	}

	private List<Comparison> bars() {
		return Headline.ALL.stream()
			.flatMap((headline) -> steady(comparisons(headline)).stream()
				.map((each) -> new Comparison(headline.topic(), each.work() + ": " + each.peer(), each.ours(),
						each.theirs(), each.lead())))
			.toList();
	}

	private String reference() {
		StringBuilder page = new StringBuilder(
				"""
						# Performance: every figure

						The benchmarks write this page. [Performance](performance.md) has the main results and the method. A lead
						above 1 means that we are faster. A cell reads "unsteady" where its error was too large.
						""");
		this.latest.forEach((suite, findings) -> {
			page.append("\n## The `" + suite + "` suite\n\n" + findings.origin() + "\n");
			List<Comparison> steady = steady(findings.comparisons());
			if (!steady.isEmpty()) {
				page.append("\n").append(tabulate(steady));
			}
			page.append(leftOut(findings.comparisons()
				.stream()
				.filter((each) -> !each.lead().steady())
				.map(Comparison::name)
				.toList()));
			findings.tables().forEach((title, table) -> page.append("\n### " + title + "\n\n" + table));
		});
		return page + list("Suites that were not run", unmeasured());
	}

	private static Table tabulate(List<Comparison> comparisons) {
		Table table = new Table("Work", "Peer", "Ours", "Peer's", "Our lead");
		String previous = "";
		for (Comparison each : comparisons) {
			table.row(each.work().equals(previous) ? "" : each.work(), each.peer(), each.ours(), each.theirs(),
					each.lead().in("×"));
			previous = each.work();
		}
		return table;
	}

	private static List<Comparison> steady(List<Comparison> comparisons) {
		return comparisons.stream().filter((each) -> each.lead().steady()).toList();
	}

	private String origins() {
		return this.latest.values().stream().map(Findings::origin).distinct().collect(Collectors.joining("\n"));
	}

	private static String leftOut(List<String> names) {
		return list("Left out, since the error did not come under " + Math.round(100 * Figure.TOLERANCE) + "%", names);
	}

	private static String list(String title, List<String> names) {
		return names.isEmpty() ? "" : "\n" + title + ":\n\n- " + String.join("\n- ", names) + "\n";
	}

}
