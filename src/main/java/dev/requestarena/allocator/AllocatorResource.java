package dev.requestarena.allocator;

import java.lang.foreign.MemorySegment;

import dev.requestarena.memory.MemoryResource;

/**
 * An allocator's memory as a resource.
 */
final class AllocatorResource extends MemoryResource {

	private final Allocator<?> allocator;

	AllocatorResource(Allocator<?> allocator) {
		this.allocator = allocator;
	}

	@Override
	protected MemorySegment doAllocate(long bytes, long alignment) {
		return this.allocator.allocateBytes(bytes, alignment);
	}

	@Override
	protected void doDeallocate(MemorySegment block, long bytes, long alignment) {
		this.allocator.deallocateBytes(block, bytes, alignment);
	}

	@Override
	protected boolean doIsEqual(MemoryResource other) {
		return other instanceof AllocatorResource that && this.allocator.isEqual(that.allocator);
	}

}
