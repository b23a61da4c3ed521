package dev.requestarena.bench.report;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs one benchmark method at a time, all with the same heap and collector. */
record Jmh(Effort effort) {

	static final List<String> JVM_OPTIONS = List.of("--enable-native-access=ALL-UNNAMED", "-Xms1g", "-Xmx2g",
			"-XX:+UseG1GC", "-XX:+AlwaysPreTouch", "-XX:+UseTransparentHugePages");

	/** Settings are JMH parameters as {@code name=value}. */
	Timing run(Class<?> benchmark, String method, int threads, String... settings) {
		RunResult result = execute(benchmark, method, threads, settings);
		// Its median is taken, since a fork's last iteration includes the check of the
		// result.
		Result<?> heap = result.getSecondaryResults().get("gc.alloc.rate.norm");
		return logged(benchmark, method, threads, settings, new Timing(
				Figure.of(result.getPrimaryResult().getStatistics()), heap.getStatistics().getPercentile(50)));
	}

	/** Runs a group of two methods side by side, and returns the timing of one. */
	Timing runInGroup(Class<?> benchmark, String group, String member, String... settings) {
		Result<?> result = execute(benchmark, group, 2, settings).getSecondaryResults().get(member);
		return logged(benchmark, group, 2, settings, new Timing(Figure.of(result.getStatistics()), Double.NaN));
	}

	private RunResult execute(Class<?> benchmark, String method, int threads, String... settings) {
		TimeValue length = TimeValue.milliseconds(this.effort.millis());
		ChainedOptionsBuilder options = new OptionsBuilder()
			.include(Pattern.quote(benchmark.getName() + "." + method) + "$")
			.mode(Mode.AverageTime)
			.timeUnit(TimeUnit.NANOSECONDS)
			.threads(threads)
			.forks(this.effort.forks())
			.warmupIterations(this.effort.warmups())
			.warmupTime(length)
			.measurementIterations(this.effort.iterations())
			.measurementTime(length)
			.jvmArgs(JVM_OPTIONS.toArray(String[]::new))
			.addProfiler(GCProfiler.class)
			.shouldFailOnError(true)
			.verbosity(VerboseMode.SILENT);
		for (String setting : settings) {
			int equals = setting.indexOf('=');
			options.param(setting.substring(0, equals), setting.substring(equals + 1));
		}
		try {
			return new Runner(options.build()).runSingle();
		}
		catch (RunnerException ex) {
			throw new IllegalStateException(benchmark.getSimpleName() + "." + method + " failed", ex);
		}
	}

	private static Timing logged(Class<?> benchmark, String method, int threads, String[] settings, Timing timing) {
		System.out.printf("%s.%s %s, %d thread(s): %s%n", benchmark.getSimpleName(), method, List.of(settings), threads,
				timing.time());
		return timing;
	}

}
