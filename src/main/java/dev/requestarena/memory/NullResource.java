package dev.requestarena.memory;

import java.lang.foreign.MemorySegment;

/**
 * Refuses every allocation.
 */
final class NullResource extends MemoryResource {

	private final Counters counters = new Counters();

	@Override
	protected MemorySegment doAllocate(long bytes, long alignment) {
		this.counters.refused();
		throw new AllocationException("Cannot allocate " + bytes + " bytes from the null memory resource");
	}

	@Override
	protected void doDeallocate(MemorySegment block, long bytes, long alignment) {
	}

	@Override
	public ResourceStatistics statistics() {
		return this.counters.read();
	}

	@Override
	public String toString() {
		return "nullMemoryResource()";
	}

}
