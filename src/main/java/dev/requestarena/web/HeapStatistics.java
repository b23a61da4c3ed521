package dev.requestarena.web;

/**
 * A snapshot of {@code arena.heap.limit}. Its bytes are estimates of what bound bodies
 * take. Immutable.
 *
 * @param limitBytes the limit
 * @param usedBytes what the bodies of running requests have of it
 * @param peakBytes the most that they have had
 * @param queued bodies that are waiting
 * @param admitted bodies that got their share
 * @param tooLarge bodies refused with 413, as they would never fit
 * @param notAdmitted bodies refused with 503, after waiting or because the queue was full
 */
public record HeapStatistics(long limitBytes, long usedBytes, long peakBytes, int queued, long admitted, long tooLarge,
		long notAdmitted) {
}
