package dev.requestarena.memory;

import java.lang.foreign.MemorySegment;

/** A user's own resource, of which the package knows nothing. */
class ForwardingResource extends MemoryResource {

	private final MemoryResource target;

	ForwardingResource(MemoryResource target) {
		this.target = target;
	}

	@Override
	protected MemorySegment doAllocate(long bytes, long alignment) {
		return this.target.allocate(bytes, alignment);
	}

	@Override
	protected void doDeallocate(MemorySegment block, long bytes, long alignment) {
		this.target.deallocate(block, bytes, alignment);
	}

}
