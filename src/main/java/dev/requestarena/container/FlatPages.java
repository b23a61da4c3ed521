package dev.requestarena.container;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Objects;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.allocator.internal.store.OwnedPages;
import dev.requestarena.memory.MemoryResource;

/**
 * The blocks of a flat container. There is always at least one, and none is reachable
 * once it has been freed.
 */
abstract sealed class FlatPages permits FlatRecords, FlatBytes {

	/** Small enough to share an arena's chunk, so that little of a budget is stranded. */
	static final int PAGE_BYTES = 64 * 1024;

	private final OwnedPages owned;

	private MemorySegment[] pages = new MemorySegment[4];

	private OwnedPages.Page first;

	private int count = 1;

	FlatPages(long firstPageBytes, PolymorphicAllocator<Byte> allocator) {
		this.owned = new OwnedPages(Objects.requireNonNull(allocator, "allocator"));
		this.first = this.owned.take(firstPageBytes, MemoryResource.MAX_ALIGN, true);
		this.pages[0] = this.first.memory;
	}

	final MemorySegment page(int index) {
		this.owned.touch();
		MemorySegment[] table = this.pages;
		if (index >= table.length || !table[index].scope().isAlive()) {
			checkAlive();
		}
		return table[index];
	}

	final int pageCount() {
		return this.count;
	}

	/** Returns the index of the new page. */
	final int addPage(long bytes) {
		checkAlive();
		if (this.count == this.pages.length) {
			this.pages = Arrays.copyOf(this.pages, 2 * this.count);
		}
		this.pages[this.count] = this.owned.take(bytes, MemoryResource.MAX_ALIGN, false).memory;
		return this.count++;
	}

	final void enlargeFirstPage(long bytes) {
		OwnedPages.Page old = this.first;
		this.first = this.owned.take(bytes, MemoryResource.MAX_ALIGN, true);
		this.pages[0] = this.first.memory.copyFrom(page(0));
		this.owned.giveBack(old);
	}

	final boolean isAlive() {
		return this.count != 0 && this.first.lenderScope().isAlive();
	}

	final void checkAlive() {
		if (!isAlive()) {
			throw this.owned.released();
		}
	}

	final void freePages() {
		this.pages = new MemorySegment[0];
		this.count = 0;
		this.owned.close();
	}

	@Override
	public String toString() {
		return getClass().getSimpleName() + (isAlive() ? "" : " (released)");
	}

}
