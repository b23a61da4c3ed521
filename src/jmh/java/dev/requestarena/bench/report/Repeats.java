package dev.requestarena.bench.report;

import java.time.Duration;
import java.util.function.BooleanSupplier;

/** A suite's spare time, for measuring again whatever is not yet steady. */
final class Repeats {

	/** What is unsteady after so many would take the time that others need. */
	private static final int MOST = 3;

	private long spareNanos;

	Repeats(Duration spare) {
		this.spareNanos = spare.toNanos();
	}

	/** Takes more samples until they are enough, or the time is spent. */
	<X extends Exception> void until(BooleanSupplier steady, Sampling<X> more) throws X {
		for (int done = 0; done < MOST && this.spareNanos > 0 && !steady.getAsBoolean(); done++) {
			long start = System.nanoTime();
			more.run();
			this.spareNanos -= System.nanoTime() - start;
		}
	}

	/** Returns what is left, for a program that does its own repeating. */
	Duration left() {
		return Duration.ofNanos(Math.max(this.spareNanos, 0));
	}

	interface Sampling<X extends Exception> {

		void run() throws X;

	}

}
