package dev.requestarena.memory;

/**
 * A {@link LimitedResource}, such as a request's budget, refused an allocation. The same
 * work would be refused again.
 */
public final class OverLimitException extends LimitException {

	/**
	 * Creates the exception.
	 * @param requestedBytes the size that was refused
	 * @param usedBytes what already counted against the limit
	 * @param limitBytes the limit
	 */
	public OverLimitException(long requestedBytes, long usedBytes, long limitBytes) {
		super("limit", requestedBytes, usedBytes, limitBytes);
	}

}
