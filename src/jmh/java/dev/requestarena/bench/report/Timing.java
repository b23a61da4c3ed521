package dev.requestarena.bench.report;

import java.util.function.BiFunction;

/**
 * What one operation costs.
 *
 * @param nanos its time
 * @param heapBytes the heap that it allocates, or NaN outside the JVM
 */
record Timing(Figure nanos, double heapBytes) {

	String time() {
		return time(Figure::in);
	}

	String time(BiFunction<Figure, String, String> print) {
		double mean = this.nanos.mean();
		if (mean < 1e3) {
			return print.apply(this.nanos, " ns");
		}
		return (mean < 1e6) ? print.apply(this.nanos.dividedBy(new Figure(1e3, 0)), " µs")
				: print.apply(this.nanos.dividedBy(new Figure(1e6, 0)), " ms");
	}

	String heap() {
		return Figure.bytes(this.heapBytes);
	}

	/** How many times faster this is than another. */
	Figure leadOver(Timing other) {
		return other.nanos.dividedBy(this.nanos);
	}

}
