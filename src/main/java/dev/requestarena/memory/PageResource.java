package dev.requestarena.memory;

import java.lang.foreign.MemorySegment;

import dev.requestarena.memory.internal.system.NativeMemory;

/**
 * Zeroed pages straight from the kernel. The C heap keeps much of what is freed to it,
 * which would hold the process at its peak size; an unmapped page is gone at once. Only a
 * small block comes from the C heap.
 */
final class PageResource extends MemoryResource {

	static final long PAGE = NativeMemory.pageSize();

	private final Counters counters = new Counters();

	private final MemoryResource heap = new NewDeleteResource();

	private PageResource() {
	}

	/** Returns a new resource of pages, or of C heap where pages cannot be mapped. */
	static MemoryResource create() {
		return NativeMemory.canMap() ? new PageResource() : new NewDeleteResource();
	}

	@Override
	protected MemorySegment doAllocate(long bytes, long alignment) {
		if (isSmall(bytes, alignment)) {
			MemorySegment block = this.heap.allocate(bytes, alignment);
			this.counters.allocated(bytes);
			return block;
		}
		long size = wholePages(bytes);
		long slack = (alignment > PAGE) ? alignment : 0;
		long base = (size > 0 && size + slack > 0) ? NativeMemory.map(size + slack) : 0;
		if (base == 0) {
			this.counters.refused();
			throw new AllocationException("The system cannot map " + bytes + " bytes aligned to " + alignment);
		}
		long address = (base + alignment - 1) & -alignment;
		NativeMemory.unmap(base, address - base);
		NativeMemory.unmap(address + size, slack - (address - base));
		this.counters.allocated(size);
		return NativeMemory.at(address, bytes);
	}

	@Override
	protected void doDeallocate(MemorySegment block, long bytes, long alignment) {
		if (isSmall(bytes, alignment)) {
			this.heap.deallocate(block, bytes, alignment);
			this.counters.deallocated(bytes);
			return;
		}
		NativeMemory.unmap(block.address(), wholePages(bytes));
		this.counters.deallocated(wholePages(bytes));
	}

	@Override
	public ResourceStatistics statistics() {
		return this.counters.read();
	}

	@Override
	protected boolean isThreadSafe() {
		return true;
	}

	/** From four pages on, rounding up to whole ones wastes a fifth at most. */
	static boolean isSmall(long bytes, long alignment) {
		return bytes < 4 * PAGE && alignment <= MAX_ALIGN;
	}

	/** Rounds up to at least one page; the result is negative if that overflows. */
	static long wholePages(long bytes) {
		return (Math.max(bytes, 1) + PAGE - 1) & -PAGE;
	}

}
