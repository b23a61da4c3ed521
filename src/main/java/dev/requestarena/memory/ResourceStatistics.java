package dev.requestarena.memory;

/**
 * An immutable reading of one resource's counters.
 *
 * @param allocations the blocks handed out since the resource was created
 * @param deallocations the blocks passed back to it
 * @param refusals the allocations that ended in {@link AllocationException}
 * @param usedBytes the bytes asked for that it cannot yet hand out again
 * @param heldBytes the bytes that it now holds from its upstream, or from the system
 * @param peakHeldBytes the highest that {@code heldBytes} has been
 */
public record ResourceStatistics(long allocations, long deallocations, long refusals, long usedBytes, long heldBytes,
		long peakHeldBytes) {

}
