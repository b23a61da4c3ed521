package dev.requestarena.memory;

import java.lang.foreign.MemorySegment;

/**
 * Zeroed pages straight from the kernel. The C heap keeps much of what is freed to it,
 * which would hold the process at its peak size; an unmapped page is gone at once.
 */
final class PageResource extends MemoryResource {

	static final long PAGE = NativeMemory.pageSize();

	private final Counters counters = new Counters();

	private PageResource() {
	}

	/** Returns a new resource of pages, or of C heap where pages cannot be mapped. */
	static MemoryResource create() {
		return NativeMemory.canMap() ? new PageResource() : new NewDeleteResource();
	}

	@Override
	protected MemorySegment doAllocate(long bytes, long alignment) {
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
		NativeMemory.unmap(block.address(), wholePages(bytes));
		this.counters.deallocated(wholePages(bytes));
	}

	@Override
	public ResourceStatistics statistics() {
		return this.counters.read();
	}

	/** Rounds up to at least one page; the result is negative if that overflows. */
	static long wholePages(long bytes) {
		return (Math.max(bytes, 1) + PAGE - 1) & -PAGE;
	}

}
