package dev.requestarena.memory;

import java.util.List;

/**
 * An immutable reading of a {@link ChunkPool}, all of one instant.
 *
 * @param inUseBytes the bytes of chunks that are handed out, those too large for any size
 * class included
 * @param idleBytes the bytes of chunks that are kept for reuse
 * @param reservedBytes the bytes that are promised to reservations and not yet taken
 * @param sizeClasses the sizes that have been asked for, smallest first
 */
public record ChunkPoolStatistics(long inUseBytes, long idleBytes, long reservedBytes, List<SizeClass> sizeClasses) {

	/** Copies the list. */
	public ChunkPoolStatistics {
		sizeClasses = List.copyOf(sizeClasses);
	}

	/**
	 * The chunks of one size.
	 *
	 * @param blockBytes the size of each
	 * @param inUse how many are handed out
	 * @param idle how many are kept for reuse
	 * @param hits the allocations that reused one
	 * @param misses the allocations that needed new memory
	 */
	public record SizeClass(long blockBytes, long inUse, long idle, long hits, long misses) {

	}

}
