package dev.requestarena.deploy;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

import dev.requestarena.deploy.ReleasedBuild.Outcome;
import dev.requestarena.deploy.programs.Job;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Runs the same container programs on each released jar and on today's classes: under the
 * least limit that a release succeeds with, plus the margin that
 * {@code docs/allocators.md} states, today's must succeed, and read the same values.
 * {@code -Dreleased.programs} takes a regular expression, and runs every job whose name
 * has a match in place of the usual sample.
 */
@EnabledIfSystemProperty(named = ReleasedJars.PROPERTY, matches = ".+", disabledReason = ReleasedJars.ABSENT)
class ReleasedProgramsIT {

	/**
	 * Each release rounds its pages up at other sizes, so none needs the least at all of
	 * them.
	 */
	private static final long ROUNDING = 64 * 1024;

	private static final Path REPORT = Path.of("target", "released-programs.txt");

	private final List<ReleasedBuild> releases = new ArrayList<>();

	private final ReleasedBuild today = ReleasedBuild.today();

	@BeforeEach
	void load() throws IOException {
		for (Path jar : ReleasedJars.all()) {
			this.releases.add(ReleasedBuild.of(jar));
		}
	}

	@AfterEach
	void unload() throws IOException {
		for (ReleasedBuild release : this.releases) {
			release.close();
		}
		this.today.close();
	}

	@Test
	void whatSucceededUnderALimitInAReleaseSucceedsTodayWithTheSameResults() throws IOException {
		List<Job> jobs = jobs();
		assertThat(jobs).as("the jobs to run").isNotEmpty();
		List<String> faults = new ArrayList<>();
		try (PrintStream report = new PrintStream(REPORT.toFile(), StandardCharsets.UTF_8)) {
			for (Job job : jobs) {
				fault(job).map((fault) -> job + ": " + fault).ifPresent((line) -> {
					faults.add(line);
					report.println(line);
				});
			}
		}
		assertThat(faults)
			.withFailMessage("%d of %d jobs fail, as %s lists:%n%s", faults.size(), jobs.size(), REPORT,
					String.join("\n", faults))
			.isEmpty();
	}

	private static List<Job> jobs() {
		String only = System.getProperty("released.programs");
		if (only == null) {
			return Job.sample();
		}
		Pattern pattern = Pattern.compile(only);
		return Job.all().stream().filter((job) -> pattern.matcher(job.toString()).find()).toList();
	}

	private Optional<String> fault(Job job) {
		try {
			return compare(job);
		}
		catch (IllegalStateException ex) {
			return Optional.of(ex.getMessage() + ", at "
					+ Stream.of(Objects.requireNonNullElse(ex.getCause(), ex).getStackTrace()).limit(4).toList());
		}
	}

	private Optional<String> compare(Job job) {
		Map<ReleasedBuild, Outcome> outcomes = new LinkedHashMap<>();
		this.releases.forEach((release) -> release.run(job, ReleasedBuild.CEILING)
			.ifPresent((outcome) -> outcomes.put(release, outcome)));
		if (outcomes.isEmpty()) {
			return Optional.of("no release can run it, so it checks nothing");
		}
		long need = leastNeed(job, outcomes);
		long limit = need + need / 8 + ROUNDING;
		Optional<Outcome> now = this.today.run(job, limit);
		if (now.isEmpty()) {
			return Optional.of(String.format(Locale.ROOT, "refused under %,d bytes; needs: %s", limit, needs(job)));
		}
		return outcomes.entrySet()
			.stream()
			.filter((released) -> released.getValue().digest() != now.get().digest())
			.map((released) -> "reads other values than " + released.getKey().name)
			.reduce((first, second) -> first + ", and " + second);
	}

	/** Searches only those releases that can do with less than the best so far. */
	private static long leastNeed(Job job, Map<ReleasedBuild, Outcome> outcomes) {
		long least = Long.MAX_VALUE;
		for (ReleasedBuild release : outcomes.keySet()
			.stream()
			.sorted(Comparator.comparingLong((ReleasedBuild each) -> outcomes.get(each).floor())
				.thenComparingLong((each) -> outcomes.get(each).peak()))
			.toList()) {
			Outcome outcome = outcomes.get(release);
			if (outcome.peak() < least || (outcome.floor() < least && release.run(job, least).isPresent())) {
				least = Math.min(least, release.need(job, outcome));
			}
		}
		return least;
	}

	private String needs(Job job) {
		return Stream.concat(this.releases.stream(), Stream.of(this.today))
			.map((build) -> build.run(job, ReleasedBuild.CEILING)
				.map((outcome) -> String.format(Locale.ROOT, "%s %,d", build.name, build.need(job, outcome)))
				.orElseGet(() -> String.format(Locale.ROOT, "%s over %,d", build.name, ReleasedBuild.CEILING)))
			.collect(Collectors.joining("; "));
	}

}
