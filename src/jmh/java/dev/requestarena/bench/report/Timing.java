package dev.requestarena.bench.report;

/**
 * What one operation costs.
 *
 * @param nanos its time
 * @param heapBytes the heap that it allocates, or NaN outside the JVM
 */
record Timing(Figure nanos, double heapBytes) {

	String time() {
		double mean = this.nanos.mean();
		if (mean < 1e3) {
			return this.nanos.in(" ns");
		}
		return (mean < 1e6) ? this.nanos.dividedBy(new Figure(1e3, 0)).in(" µs")
				: this.nanos.dividedBy(new Figure(1e6, 0)).in(" ms");
	}

	String heap() {
		return Figure.bytes(this.heapBytes);
	}

	/** How many times faster this is than another. */
	Figure leadOver(Timing other) {
		return other.nanos.dividedBy(this.nanos);
	}

}
