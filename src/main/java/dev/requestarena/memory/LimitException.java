package dev.requestarena.memory;

/**
 * An allocation was refused because it would have passed a limit. Nothing was charged for
 * it.
 */
public abstract sealed class LimitException extends AllocationException permits OverLimitException, PoolFullException {

	private final long requestedBytes;

	private final long usedBytes;

	private final long limitBytes;

	LimitException(String limitName, long requestedBytes, long usedBytes, long limitBytes) {
		super("Cannot allocate " + requestedBytes + " bytes: " + usedBytes + " are in use, and the " + limitName
				+ " is " + limitBytes);
		this.requestedBytes = requestedBytes;
		this.usedBytes = usedBytes;
		this.limitBytes = limitBytes;
	}

	/**
	 * Returns the size that was refused.
	 * @return a number of bytes
	 */
	public final long requestedBytes() {
		return this.requestedBytes;
	}

	/**
	 * Returns what already counted against the limit.
	 * @return a number of bytes
	 */
	public final long usedBytes() {
		return this.usedBytes;
	}

	/**
	 * Returns the limit.
	 * @return a number of bytes
	 */
	public final long limitBytes() {
		return this.limitBytes;
	}

}
