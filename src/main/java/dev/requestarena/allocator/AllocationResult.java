package dev.requestarena.allocator;

import java.lang.foreign.MemorySegment;

/**
 * What {@link Allocator#allocateAtLeast} returns. It is immutable, and of use as long as
 * its block lives.
 *
 * @param block the memory
 * @param count how many elements it has room for
 */
public record AllocationResult(MemorySegment block, long count) {

}
