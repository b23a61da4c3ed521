package dev.requestarena.container;

import java.lang.foreign.MemorySegment;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.AllocationException;

/**
 * The allocator of a nested container that a method has removed and returns. Callers
 * often ignore such a result, so it must need no closing and must not cost their budget.
 */
enum HeapAllocator implements Allocator<Byte> {

	INSTANCE;

	@Override
	public ElementType<Byte> elementType() {
		return ElementTypes.BYTE;
	}

	@Override
	public MemorySegment allocateBytes(long bytes, long alignment) {
		if (bytes < 0 || alignment > Long.BYTES || bytes / Long.BYTES >= Integer.MAX_VALUE) {
			throw new AllocationException("The heap has no block of " + bytes + " bytes aligned to " + alignment);
		}
		return MemorySegment.ofArray(new long[(int) Math.ceilDiv(bytes, Long.BYTES)]).asSlice(0, bytes);
	}

	@Override
	public void deallocateBytes(MemorySegment block, long bytes, long alignment) {
	}

	@Override
	public boolean isScoped() {
		return true;
	}

	@Override
	public Allocator<Byte> selectOnContainerCopyConstruction() {
		return PolymorphicAllocator.of();
	}

	@Override
	public String toString() {
		return "the Java heap";
	}

}
