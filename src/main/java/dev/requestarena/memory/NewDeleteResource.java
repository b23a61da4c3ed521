package dev.requestarena.memory;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

import dev.requestarena.memory.internal.lifetime.Lifetime;
import dev.requestarena.memory.internal.system.NativeMemory;

/**
 * Zeroed blocks from the C heap.
 */
final class NewDeleteResource extends MemoryResource {

	private final Counters counters = new Counters();

	@Override
	protected MemorySegment doAllocate(long bytes, long alignment) {
		// Some C libraries align a block below MAX_ALIGN only as far as its size needs.
		long padded = Math.max(bytes, MAX_ALIGN) + (isOverAligned(alignment) ? alignment : 0);
		long base = (padded > 0) ? NativeMemory.calloc(padded) : 0;
		if (base == 0) {
			this.counters.refused();
			throw new AllocationException("The system has no " + bytes + " bytes aligned to " + alignment + " to give");
		}
		long address = base;
		if (isOverAligned(alignment)) {
			address = (base + alignment) & -alignment;
			baseSlot(address).set(ValueLayout.JAVA_LONG, 0, base);
		}
		this.counters.allocated(bytes);
		return NativeMemory.at(address, bytes);
	}

	@Override
	protected void doDeallocate(MemorySegment block, long bytes, long alignment) {
		if (!Lifetime.isEndless(block)) {
			throw new IllegalArgumentException(block + " is not a block of the new-delete resource");
		}
		long address = block.address();
		NativeMemory.free(isOverAligned(alignment) ? baseSlot(address).get(ValueLayout.JAVA_LONG, 0) : address);
		this.counters.deallocated(bytes);
	}

	@Override
	public ResourceStatistics statistics() {
		return this.counters.read();
	}

	@Override
	public String toString() {
		return "newDeleteResource()";
	}

	private static boolean isOverAligned(long alignment) {
		return alignment > MAX_ALIGN;
	}

	/** The word before an over-aligned block holds the address to free. */
	private static MemorySegment baseSlot(long address) {
		return NativeMemory.at(address - Long.BYTES, Long.BYTES);
	}

	@Override
	protected boolean isThreadSafe() {
		return true;
	}

}
