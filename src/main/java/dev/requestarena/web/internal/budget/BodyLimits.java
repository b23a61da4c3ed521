package dev.requestarena.web.internal.budget;

import java.nio.file.Path;

/**
 * The limits on request bodies, in bytes.
 *
 * @param maxBodyBytes of any body whose handler names none, or {@link #NONE}
 * @param maxElementBytes of what is on the heap at once of a body that goes to the arena
 * @param heapBytes of all that is bound on the heap together, or {@link #NONE}
 * @param spoolBytes of all bodies that have been received ahead, together
 * @param spoolDirectory where those wait when pool memory is short
 */
public record BodyLimits(long maxBodyBytes, long maxElementBytes, long heapBytes, long spoolBytes,
		Path spoolDirectory) {

	public static final long NONE = Long.MAX_VALUE;

	public static final BodyLimits DEFAULTS = new BodyLimits(NONE, 256 * 1024, NONE, 1L << 30,
			Path.of(System.getProperty("java.io.tmpdir")));

	/**
	 * A body of up to this size never queues, and is not counted against the heap limit.
	 */
	public static final int SMALL_BYTES = 16 * 1024;

}
