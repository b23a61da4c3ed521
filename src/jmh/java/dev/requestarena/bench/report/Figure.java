package dev.requestarena.bench.report;

import java.util.List;
import java.util.Locale;

import org.openjdk.jmh.util.ListStatistics;
import org.openjdk.jmh.util.Statistics;

/**
 * A measured mean.
 *
 * @param mean the mean
 * @param error half the width of its 95% confidence interval, or NaN from too few samples
 */
record Figure(double mean, double error) {

	static Figure of(Statistics samples) {
		return new Figure(samples.getMean(), samples.getMeanErrorAt(0.95));
	}

	static Figure of(List<Double> samples) {
		return of(new ListStatistics(samples.stream().mapToDouble(Double::doubleValue).toArray()));
	}

	static Figure geometricMean(List<Figure> figures) {
		double mean = Math.exp(figures.stream().mapToDouble((each) -> Math.log(each.mean)).average().orElseThrow());
		double variance = figures.stream().mapToDouble((each) -> Math.pow(each.error / each.mean, 2)).sum();
		return new Figure(mean, mean * Math.sqrt(variance) / figures.size());
	}

	Figure dividedBy(Figure other) {
		double ratio = this.mean / other.mean;
		return new Figure(ratio, ratio * Math.hypot(this.error / this.mean, other.error / other.mean));
	}

	/** Prints three significant digits, and the error to the same place. */
	String in(String unit) {
		String pattern = pattern(this.mean);
		String spread = Double.isNaN(this.error) ? "" : " ± " + String.format(Locale.ROOT, pattern, this.error);
		return String.format(Locale.ROOT, pattern, this.mean) + spread + unit;
	}

	static String rounded(double value) {
		return String.format(Locale.ROOT, pattern(value), value);
	}

	static String bytes(double bytes) {
		if (bytes < 1024) {
			return Math.round(bytes) + " B";
		}
		return (bytes < 1 << 20) ? rounded(bytes / 1024) + " KB" : rounded(bytes / (1 << 20)) + " MB";
	}

	private static String pattern(double value) {
		return "%,." + ((value == 0) ? 0 : Math.clamp(2 - (long) Math.floor(Math.log10(value)), 0, 4)) + "f";
	}

}
