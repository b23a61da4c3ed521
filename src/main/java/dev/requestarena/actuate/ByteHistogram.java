package dev.requestarena.actuate;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.LongAccumulator;

/**
 * Counts sizes in eight buckets to each doubling, with no lock. A percentile is never too
 * low, and at most an eighth too high. It is here since Micrometer may be absent.
 */
final class ByteHistogram {

	private static final int STEP_BITS = 3;

	private final AtomicLongArray counts = new AtomicLongArray(Long.SIZE << STEP_BITS);

	private final LongAccumulator max = new LongAccumulator(Math::max, 0);

	/** Bucket 0 holds zero. The others end on round sizes, as chunks are. */
	void record(long bytes) {
		long below = Math.max(bytes - 1, 0);
		int shift = Math.max(Long.SIZE - Long.numberOfLeadingZeros(below) - STEP_BITS - 1, 0);
		this.max.accumulate(bytes);
		this.counts.incrementAndGet((shift << STEP_BITS) + (int) (below >>> shift) + Long.signum(bytes));
	}

	Summary summary() {
		long[] snapshot = new long[this.counts.length()];
		Arrays.setAll(snapshot, this.counts::get);
		long highest = this.max.get();
		return new Summary(Math.min(percentile(snapshot, 50), highest), Math.min(percentile(snapshot, 99), highest),
				highest);
	}

	private static long percentile(long[] counts, int percent) {
		long rank = Math.ceilDiv(Arrays.stream(counts).sum() * percent, 100);
		int bucket = 0;
		for (long seen = counts[0]; seen < rank; seen += counts[bucket]) {
			bucket++;
		}
		int shift = Math.max(((bucket - 1) >> STEP_BITS) - 1, 0);
		return (long) (bucket - (shift << STEP_BITS)) << shift;
	}

	record Summary(long p50, long p99, long max) {
	}

}
