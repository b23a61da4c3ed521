package dev.requestarena.bench.report;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

import org.openjdk.jmh.util.ListStatistics;
import org.openjdk.jmh.util.Statistics;

/**
 * A measured mean.
 *
 * @param mean the mean
 * @param error half the width of its 95% confidence interval, or NaN from too few samples
 */
public record Figure(double mean, double error) {

	/** The share of its mean that a figure's error must stay under, to be published. */
	static final double TOLERANCE = 0.15;

	public static Figure of(List<Double> samples) {
		Statistics statistics = new ListStatistics(samples.stream().mapToDouble(Double::doubleValue).toArray());
		return new Figure(statistics.getMean(), statistics.getMeanErrorAt(0.95));
	}

	/**
	 * Divides the means of two series that were taken by turns. Its error leaves out the
	 * drift that met both.
	 */
	public static Figure ratio(List<Double> above, List<Double> below) {
		double divisor = of(below).mean;
		double ratio = of(above).mean / divisor;
		return of(IntStream.range(0, above.size())
			.mapToObj((i) -> ratio + (above.get(i) - ratio * below.get(i)) / divisor)
			.toList());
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

	public boolean steady() {
		return this.error < TOLERANCE * this.mean;
	}

	/** Tells whether its ratio to another that is as good would be steady too. */
	boolean steadyInRatio() {
		return this.error * Math.sqrt(2) < TOLERANCE * this.mean;
	}

	/** Prints it for a page, which has no figure that is not steady. */
	String in(String unit) {
		return steady() ? withError(unit) : "unsteady";
	}

	/** Prints three significant digits, and the error to the same place. */
	String withError(String unit) {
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
