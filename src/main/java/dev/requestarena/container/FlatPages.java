package dev.requestarena.container;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Objects;

import dev.requestarena.allocator.PolymorphicAllocator;

/**
 * The blocks of a flat container. There is always at least one, and none is reachable
 * once it has been freed.
 */
abstract sealed class FlatPages permits FlatRecords, FlatBytes {

	/** Small enough to share an arena's chunk, so that little of a budget is stranded. */
	static final int PAGE_BYTES = 64 * 1024;

	private final PolymorphicAllocator<Byte> allocator;

	private MemorySegment[] pages = new MemorySegment[4];

	private int count;

	FlatPages(long firstPageBytes, PolymorphicAllocator<Byte> allocator) {
		this.allocator = Objects.requireNonNull(allocator, "allocator");
		addPage(firstPageBytes);
	}

	final MemorySegment page(int index) {
		MemorySegment[] table = this.pages;
		if (index >= table.length) {
			checkAlive();
		}
		return table[index];
	}

	final int pageCount() {
		return this.count;
	}

	/** Returns the index of the new page. */
	final int addPage(long bytes) {
		if (this.count == this.pages.length) {
			this.pages = Arrays.copyOf(this.pages, 2 * this.count);
		}
		this.pages[this.count] = this.allocator.allocateBytes(bytes);
		return this.count++;
	}

	final void enlargeFirstPage(long bytes) {
		MemorySegment old = this.pages[0];
		this.pages[0] = this.allocator.allocateBytes(bytes).copyFrom(old);
		this.allocator.deallocateBytes(old);
	}

	final void checkAlive() {
		if (this.count == 0 || !this.pages[0].scope().isAlive()) {
			throw new IllegalStateException("This container has been closed, or its arena has been released");
		}
	}

	final void freePages() {
		MemorySegment[] freed = this.pages;
		int remaining = this.count;
		this.pages = new MemorySegment[0];
		this.count = 0;
		while (remaining > 0) {
			this.allocator.deallocateBytes(freed[--remaining]);
		}
	}

}
