package dev.requestarena.bench.report;

/**
 * How long a run measures.
 *
 * @param forks the JVMs started for each benchmark
 * @param warmups the discarded iterations in each
 * @param iterations the measured iterations in each
 * @param millis the length of an iteration
 * @param rounds the measured rounds of each HTTP load
 * @param roundSeconds the length of a round
 * @param pairs the pairs of servers on which the overhead is measured
 * @param allShapes whether the allocators are measured in more than their usual case
 */
record Effort(int forks, int warmups, int iterations, int millis, int rounds, int roundSeconds, int pairs,
		boolean allShapes) {

	static final Effort FULL = new Effort(2, 4, 4, 300, 3, 5, 3, true);

	static final Effort QUICK = new Effort(1, 4, 3, 200, 1, 3, 1, false);

}
