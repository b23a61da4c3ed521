package dev.requestarena.guard.internal.core;

import java.util.List;

/** How full a collector's heap can get. Shares are of {@link Runtime#maxMemory()}. */
enum Collector {

	G1(0.75, 0.98), SERIAL(0.75, 0.98),

	/**
	 * Its survivor spaces grow at the cost of eden, and hold nothing after a full one.
	 */
	PARALLEL(0.65, 0.85),

	/** ZGC and Shenandoah, which need room to allocate in while they collect. */
	CONCURRENT(0.60, 0.90);

	final double threshold;

	/** The share at which an allocation is likely to fail. */
	final double usable;

	Collector(double threshold, double usable) {
		this.threshold = threshold;
		this.usable = usable;
	}

	static Collector named(List<String> beanNames) {
		if (beanNames.contains("G1 Young Generation")) {
			return G1;
		}
		if (beanNames.contains("MarkSweepCompact")) {
			return SERIAL;
		}
		return beanNames.contains("PS MarkSweep") ? PARALLEL : CONCURRENT;
	}

	/** G1 alone shrinks eden so that all of it could survive. */
	boolean canOverflowAtOnce() {
		return this != G1;
	}

}
