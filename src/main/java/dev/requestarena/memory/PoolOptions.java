package dev.requestarena.memory;

/**
 * Immutable tuning for a {@link PoolResource}. In each member, zero or a value above the
 * maximum stands for the maximum.
 *
 * @param maxBlocksPerChunk the most blocks that a pool takes from upstream at once; the
 * maximum is 65,536
 * @param largestRequiredPoolBlock the largest block to pool, with larger ones going
 * straight to upstream; the maximum is 1 MB
 */
public record PoolOptions(long maxBlocksPerChunk, long largestRequiredPoolBlock) {

	/** The maximum of each member. */
	public static final PoolOptions DEFAULTS = new PoolOptions(0, 0);

	/**
	 * Checks the options.
	 * @throws IllegalArgumentException if either is negative
	 */
	public PoolOptions {
		if (maxBlocksPerChunk < 0) {
			throw new IllegalArgumentException("maxBlocksPerChunk must not be negative, but is " + maxBlocksPerChunk);
		}
		if (largestRequiredPoolBlock < 0) {
			throw new IllegalArgumentException(
					"largestRequiredPoolBlock must not be negative, but is " + largestRequiredPoolBlock);
		}
	}

}
