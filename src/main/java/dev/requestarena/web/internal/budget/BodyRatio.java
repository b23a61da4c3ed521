package dev.requestarena.web.internal.budget;

/**
 * What binding a handler's bodies has needed of the arena for each of their bytes. It
 * follows a greater need at once, and a smaller one by steps. Thread-safe.
 */
public final class BodyRatio {

	/**
	 * Until a body has been bound. Records take about their text's size, and short
	 * numbers more.
	 */
	private static final double FIRST_GUESS = 2;

	/**
	 * For the pool's rounding of chunks, and for a body that is a little denser than the
	 * last.
	 */
	private static final double MARGIN = 1.125;

	/** The unused ends of a container's pages, which say nothing about larger bodies. */
	private static final long FIXED_BYTES = 96 * 1024;

	/** Of the way to a smaller need. */
	private static final double STEP = 0.25;

	private volatile double ratio = Double.NaN;

	/** Returns one for a body that is copied to the arena as it is. */
	public static BodyRatio ofCopy() {
		BodyRatio copy = new BodyRatio();
		copy.ratio = 1;
		return copy;
	}

	/** Returns the ratio, or NaN if nothing has been learned. */
	public double learned() {
		return this.ratio;
	}

	/** It is never less than the body, as the next one may be all text. */
	public double reservationFor(double bodyBytes) {
		double known = this.ratio;
		return 2 * FIXED_BYTES + bodyBytes * (Double.isNaN(known) ? FIRST_GUESS : Math.max(known, 1) * MARGIN);
	}

	public synchronized void learn(long usedBytes, long bodyBytes) {
		if (bodyBytes > BodyLimits.SMALL_BYTES) {
			double seen = (double) Math.max(usedBytes - FIXED_BYTES, 0) / bodyBytes;
			// A short body weighs less, as its need may be lost in the fixed part.
			double step = STEP * bodyBytes / (bodyBytes + 8 * FIXED_BYTES);
			if (Double.isNaN(this.ratio)) {
				this.ratio = (usedBytes > 8 * FIXED_BYTES || bodyBytes > 8 * FIXED_BYTES) ? seen
						: Math.max(seen, FIRST_GUESS);
			}
			else {
				this.ratio = Math.max(seen, this.ratio - step * (this.ratio - seen));
			}
		}
	}

}
