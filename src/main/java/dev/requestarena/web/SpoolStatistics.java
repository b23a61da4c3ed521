package dev.requestarena.web;

/**
 * A snapshot of the bodies that have been received ahead of their admission. Immutable.
 *
 * @param limitBytes {@code arena.spool.limit}
 * @param memoryBytes what they hold of the pool
 * @param fileBytes what they hold on disk
 * @param bodies those that are being received, or wait, or are being read
 * @param received bodies that were received whole
 * @param streamed bodies that had to be read from the client after all, for want of room
 * or of a writable folder
 */
public record SpoolStatistics(long limitBytes, long memoryBytes, long fileBytes, int bodies, long received,
		long streamed) {
}
