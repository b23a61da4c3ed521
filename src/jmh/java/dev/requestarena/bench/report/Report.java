package dev.requestarena.bench.report;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import com.sun.management.OperatingSystemMXBean;

/**
 * Runs the benchmarks, and writes the pages from the latest result of each suite. The
 * argument is {@code full} or {@code quick}, and may go on with a colon and the suites to
 * run. The documentation is rewritten once every suite has a full result, or at once by
 * the argument {@code pages}, which measures nothing.
 */
public final class Report {

	private static final Path DOCS = Path.of("docs");

	private Report() {
	}

	public static void main(String[] args) throws Exception {
		String[] parts = args[0].split(":", 2);
		Effort effort = switch (parts[0]) {
			case "full", "pages" -> Effort.FULL;
			case "quick" -> Effort.QUICK;
			default -> throw new IllegalArgumentException("Give -Dbench=full, quick or pages, not " + args[0]);
		};
		// A run that is stopped leaves no server behind.
		Runtime.getRuntime()
			.addShutdownHook(new Thread(() -> ProcessHandle.current().descendants().forEach(ProcessHandle::destroy)));
		boolean pagesOnly = parts[0].equals("pages");
		Archive archive = new Archive(effort);
		if (!pagesOnly) {
			run((parts.length > 1) ? Stream.of(parts[1].split(",")).map(Suite::named).toList()
					: Suite.ALL.stream().filter((suite) -> effort.allShapes() || !suite.slow()).toList(), effort,
					archive);
		}
		Map<String, Findings> latest = archive.latest(Suite.NAMES);
		if (latest.isEmpty()) {
			throw new IllegalStateException("No suite has a result in " + archive.folder);
		}
		Pages pages = new Pages(latest);
		boolean publish = pagesOnly || (effort.equals(Effort.FULL) && pages.unmeasured().isEmpty());
		Path folder = publish ? DOCS : archive.folder;
		System.out.println("\n" + pages.summary());
		pages.write(DOCS, folder);
		System.out.println("The pages are in " + folder);
	}

	/** A suite that is skipped keeps its earlier result. */
	private static void run(List<Suite> suites, Effort effort, Archive archive) throws Exception {
		for (Suite suite : suites) {
			long start = System.nanoTime();
			Findings findings = suite.run(effort, describeMachine());
			if (findings.any()) {
				archive.keep(suite.name(), findings);
			}
			System.out.printf("The %s suite took %d s%n%n", suite.name(),
					Duration.ofNanos(System.nanoTime() - start).toSeconds());
		}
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

}
