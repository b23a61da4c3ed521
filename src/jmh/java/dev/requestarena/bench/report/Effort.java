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
 */
record Effort(int forks, int warmups, int iterations, int millis, int rounds, int roundSeconds, int pairs) {

	static final Effort FULL = new Effort(2, 5, 5, 400, 4, 6, 3);

	static final Effort QUICK = new Effort(1, 2, 3, 100, 1, 2, 1);

}
