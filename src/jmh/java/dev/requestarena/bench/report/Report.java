package dev.requestarena.bench.report;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import com.sun.management.OperatingSystemMXBean;

/**
 * Runs the benchmarks. The argument is {@code full} or {@code quick}, and may go on with
 * a colon and the suites to run. Only a whole, full run rewrites the documentation.
 */
public final class Report {

	private static final Path PAGE = Path.of("docs", "performance.md");

	private static final Path CHART = Path.of("docs", "images", "performance.svg");

	private static final String START = "<!-- The benchmarks write from here -->\n";

	private static final String END = "<!-- to here -->";

	/**
	 * The quick form runs these only when they are named. It is too short to warm up a
	 * server.
	 */
	private static final List<String> SLOW_SUITES = List.of("http", "overhead", "guard", "growth");

	private Report() {
	}

	public static void main(String[] args) throws Exception {
		String[] parts = args[0].split(":", 2);
		Effort effort = switch (parts[0]) {
			case "full" -> Effort.FULL;
			case "quick" -> Effort.QUICK;
			default -> throw new IllegalArgumentException("Give -Dbench=full or -Dbench=quick, not " + args[0]);
		};
		Findings findings = new Findings();
		Map<String, Suite> suites = suites(effort, findings);
		Collection<String> chosen = (parts.length > 1) ? List.of(parts[1].split(","))
				: suites.keySet().stream().filter((name) -> effort.allShapes() || !SLOW_SUITES.contains(name)).toList();
		if (!suites.keySet().containsAll(chosen)) {
			throw new IllegalArgumentException("The suites are " + suites.keySet() + ", not " + chosen);
		}
		for (String name : chosen) {
			suites.get(name).run();
			Files.writeString(Commands.WORK.resolve("results.md"), findings.toMarkdown());
		}
		String results = describeMachine() + "\n\n" + findings.toMarkdown();
		System.out.println("\n" + results);
		if (args[0].equals("full")) {
			publish(results, Chart.svg(findings.comparisons));
		}
	}

	private static Map<String, Suite> suites(Effort effort, Findings findings) {
		Jmh jmh = new Jmh(effort);
		Map<String, Suite> suites = new LinkedHashMap<>();
		suites.put("life", new AllocatorSuite(jmh, findings)::requestLife);
		suites.put("pools", new AllocatorSuite(jmh, findings)::pools);
		suites.put("containers", new RaceSuite(effort, findings)::containers);
		suites.put("json", new RaceSuite(effort, findings)::json);
		suites.put("maps", new AllocatorSuite(jmh, findings)::maps);
		suites.put("aggregate", new TableSuite(jmh, findings)::aggregate);
		suites.put("sort", new TableSuite(jmh, findings)::sort);
		suites.put("http", new HttpSuite(effort, findings)::run);
		suites.put("overhead", new OverheadSuite(effort, findings)::run);
		suites.put("guard", new GuardSuite(effort, findings)::run);
		suites.put("growth", new TableSuite(jmh, findings)::growth);
		suites.put("shared", new AllocatorSuite(jmh, findings)::sharedLifetime);
		return suites;
	}

	private static String describeMachine() throws IOException {
		Path cpuInfo = Path.of("/proc/cpuinfo");
		Matcher model = Pattern.compile("model name\\s*: (.*)")
			.matcher(Files.exists(cpuInfo) ? Files.readString(cpuInfo) : "");
		OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
		return String.format(Locale.ROOT, "Measured on %s: %s, %d processors, %.0f GB, %s, %s %s.",
				LocalDate.now(ZoneOffset.UTC), model.find() ? model.group(1) : system.getArch(),
				system.getAvailableProcessors(), system.getTotalMemorySize() / (double) (1L << 30), system.getName(),
				System.getProperty("java.vm.vendor"), System.getProperty("java.version"));
	}

	private static void publish(String results, String chart) throws IOException {
		String page = Files.readString(PAGE);
		if (!page.contains(START) || !page.contains(END)) {
			throw new IllegalStateException(PAGE + " has lost the comments that mark where the results go");
		}
		Files.writeString(PAGE,
				page.substring(0, page.indexOf(START)) + START + results + page.substring(page.indexOf(END)));
		Files.createDirectories(CHART.getParent());
		Files.writeString(CHART, chart);
	}

	private interface Suite {

		void run() throws Exception;

	}

}
