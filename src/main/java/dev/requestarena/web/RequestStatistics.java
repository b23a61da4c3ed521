package dev.requestarena.web;

/**
 * A snapshot of the counters of requests that allocated, reserved or were refused. A
 * request that does none of these, such as a health probe, is not counted. Immutable.
 *
 * @param active requests whose arena is not yet released
 * @param completed requests whose arena has been released
 * @param usedBytes bytes that the active requests have asked for
 * @param refusedOverLimit requests ended by their own limit
 * @param refusedPoolFull requests ended by the total limit, or not admitted
 */
public record RequestStatistics(long active, long completed, long usedBytes, long refusedOverLimit,
		long refusedPoolFull) {
}
