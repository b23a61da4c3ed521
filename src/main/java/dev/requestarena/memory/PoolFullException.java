package dev.requestarena.memory;

/**
 * A {@link ChunkPool} is at its total limit. The same work may succeed once others have
 * given memory back.
 */
public final class PoolFullException extends LimitException {

	/**
	 * Creates the exception.
	 * @param requestedBytes the size that was refused
	 * @param usedBytes what already counted against the total limit
	 * @param limitBytes the total limit
	 */
	public PoolFullException(long requestedBytes, long usedBytes, long limitBytes) {
		super("total limit", requestedBytes, usedBytes, limitBytes);
	}

}
