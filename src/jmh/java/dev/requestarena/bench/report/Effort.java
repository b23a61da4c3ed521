package dev.requestarena.bench.report;

/**
 * How long a run measures, before it {@linkplain Repeats repeats} anything.
 *
 * @param name what the command calls it
 * @param warmups the discarded iterations of a benchmark in process
 * @param iterations its measured iterations
 * @param millis the length of an iteration
 * @param rounds the measured rounds of each HTTP load
 * @param roundSeconds the length of a round
 * @param trios the sets of servers on which the overhead is measured
 * @param allShapes whether the allocators are measured in more than their usual case
 */
record Effort(String name, int warmups, int iterations, int millis, int rounds, int roundSeconds, int trios,
		boolean allShapes) {

	static final Effort FULL = new Effort("full", 6, 6, 200, 4, 3, 3, true);

	static final Effort QUICK = new Effort("quick", 4, 4, 150, 3, 1, 1, false);

	/** A benchmark whose every operation outlasts an iteration is warm much sooner. */
	Effort forSlowOperations() {
		return new Effort(this.name, 2, this.iterations, this.millis, this.rounds, this.roundSeconds, this.trios,
				this.allShapes);
	}

}
