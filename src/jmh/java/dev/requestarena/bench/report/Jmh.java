package dev.requestarena.bench.report;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.regex.Pattern;

import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.openjdk.jmh.util.ListStatistics;

/** Runs one benchmark method at a time, all with the same heap and collector. */
record Jmh(Effort effort, Repeats repeats) {

	static final List<String> JVM_OPTIONS = List.of("--enable-native-access=ALL-UNNAMED", "-Xms1g", "-Xmx2g",
			"-XX:+UseG1GC", "-XX:+AlwaysPreTouch", "-XX:+UseTransparentHugePages",
			"--sun-misc-unsafe-memory-access=allow");

	Jmh forSlowOperations() {
		return new Jmh(this.effort.forSlowOperations(), this.repeats);
	}

	/** Settings are JMH parameters as {@code name=value}. */
	Timing run(Class<?> benchmark, String method, int threads, String... settings) {
		return measure(benchmark, method, threads, settings, IterationResult::getPrimaryResult);
	}

	/** Runs a group of two methods side by side, and returns the timing of one. */
	Timing runInGroup(Class<?> benchmark, String group, String member, String... settings) {
		return measure(benchmark, group, 2, settings, (iteration) -> iteration.getSecondaryResults().get(member));
	}

	/** A repeat is another JVM, whose iterations are added to the earlier ones. */
	private Timing measure(Class<?> benchmark, String method, int threads, String[] settings,
			Function<IterationResult, Result<?>> timed) {
		List<Double> nanos = new ArrayList<>();
		ListStatistics heap = new ListStatistics();
		Runnable fork = () -> {
			for (IterationResult each : execute(benchmark, method, threads, settings).getAggregatedResult()
				.getIterationResults()) {
				nanos.add(timed.apply(each).getScore());
				heap.addValue(each.getSecondaryResults().get("gc.alloc.rate.norm").getScore());
			}
		};
		fork.run();
		this.repeats.until(() -> Figure.of(nanos).steadyInRatio(), fork::run);
		// The median, since a fork's last iteration includes the check of the result.
		Timing timing = new Timing(Figure.of(nanos), heap.getPercentile(50));
		System.out.printf("%s.%s %s, %d thread(s), %d iterations: %s%n", benchmark.getSimpleName(), method,
				List.of(settings), threads, nanos.size(), timing.time(Figure::withError));
		return timing;
	}

	private RunResult execute(Class<?> benchmark, String method, int threads, String... settings) {
		TimeValue length = TimeValue.milliseconds(this.effort.millis());
		ChainedOptionsBuilder options = new OptionsBuilder()
			.include(Pattern.quote(benchmark.getName() + "." + method) + "$")
			.mode(Mode.AverageTime)
			.timeUnit(TimeUnit.NANOSECONDS)
			.threads(threads)
			.forks(1)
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

}
