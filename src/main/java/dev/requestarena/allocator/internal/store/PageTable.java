package dev.requestarena.allocator.internal.store;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;
import java.util.Arrays;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.memory.AllocationException;

/**
 * Numbers the pages of one store, and finds them by reference: a page's number above an
 * offset. No address is ever stored, so a wrong or stale reference can only throw or hit
 * a live page of this store. The store does any locking.
 */
public final class PageTable {

	/** A page has up to 64 GB. */
	private static final int OFFSET_BITS = 36;

	public static final long MAX_PAGE_BYTES = (1L << OFFSET_BITS) - 1;

	/** This leaves the top byte of a reference clear, for containers to use. */
	private static final int MAX_PAGES = 1 << 20;

	private static final MemorySegment.Scope ENDLESS = Arena.global().scope();

	/** Page 0 is empty, so that no reference is 0. */
	private static final MemorySegment[] NO_SEGMENTS = { MemorySegment.NULL };

	private static final OwnedPages.@Nullable Page[] NO_PAGES = { null };

	private final OwnedPages owned;

	private MemorySegment[] segments = NO_SEGMENTS;

	/** What each segment came with; nothing for one that is only borrowed. */
	private OwnedPages.@Nullable Page[] pages = NO_PAGES;

	/** No entry below this one is vacant. */
	private int firstVacancy = 1;

	/** The scope of one page, which ends when the allocator's memory does. */
	private MemorySegment.Scope witness = ENDLESS;

	private boolean closed;

	private long heldBytes;

	public PageTable(Allocator<?> allocator) {
		this.owned = new OwnedPages(allocator);
	}

	public MemorySegment page(long at) {
		this.owned.touch();
		MemorySegment[] table = this.segments;
		int index = (int) (at >>> OFFSET_BITS);
		if (index >= table.length) {
			throw released();
		}
		return table[index];
	}

	public static long offset(long at) {
		return at & MAX_PAGE_BYTES;
	}

	public boolean isAlive() {
		return !this.closed && this.witness.isAlive();
	}

	public void checkAlive() {
		if (!isAlive()) {
			throw released();
		}
	}

	public IllegalStateException released() {
		return this.owned.released();
	}

	public MemorySegment.Scope scope() {
		return this.witness;
	}

	public long heldBytes() {
		return this.heldBytes;
	}

	/**
	 * Allocates a page, and returns the reference of its first byte.
	 * @param alone whether it may be {@linkplain #remove removed}
	 */
	public long add(long bytes, boolean alone) {
		checkRoom(bytes);
		return enter(this.owned.take(bytes, Long.BYTES, alone));
	}

	/** Allocates a page of an allocator's elements, which may be removed. */
	public long addElements(Allocator<?> allocator, long count) {
		checkRoom(allocator.elementType().byteSize(count));
		return enter(this.owned.takeElements(allocator, count));
	}

	/** Gives references into memory that the store does not own. */
	public long borrow(MemorySegment memory) {
		return enter(memory, null);
	}

	private void checkRoom(long bytes) {
		checkAlive();
		if (bytes > MAX_PAGE_BYTES || vacancy() == MAX_PAGES) {
			throw new AllocationException("Cannot add " + bytes + " bytes to a store, which has at most " + MAX_PAGES
					+ " pages of " + MAX_PAGE_BYTES + " bytes");
		}
	}

	@SuppressWarnings("ReferenceEquality")
	private long enter(OwnedPages.Page page) {
		if (this.witness == ENDLESS && page.memory.isNative()) {
			this.witness = page.lenderScope();
		}
		this.heldBytes += page.memory.byteSize();
		return enter(page.memory, page);
	}

	private long enter(MemorySegment memory, OwnedPages.@Nullable Page page) {
		int index = vacancy();
		if (index == this.segments.length) {
			MemorySegment[] larger = Arrays.copyOf(this.segments, 2 * index);
			Arrays.fill(larger, index, larger.length, MemorySegment.NULL);
			this.pages = Arrays.copyOf(this.pages, larger.length);
			// The other owners of a shared store read the table without its lock.
			VarHandle.storeStoreFence();
			this.segments = larger;
		}
		this.segments[index] = memory;
		this.pages[index] = page;
		this.firstVacancy = index + 1;
		return (long) index << OFFSET_BITS;
	}

	@SuppressWarnings({ "ReferenceEquality", "MemorySegmentReferenceEquality" })
	private int vacancy() {
		while (this.firstVacancy < this.segments.length && this.segments[this.firstVacancy] != MemorySegment.NULL) {
			this.firstVacancy++;
		}
		return this.firstVacancy;
	}

	/** Gives back a page that was added alone. */
	public void remove(long at, long bytes) {
		int index = (int) (at >>> OFFSET_BITS);
		OwnedPages.Page page = (index < this.pages.length) ? this.pages[index] : null;
		if (page == null || offset(at) != 0 || page.memory.byteSize() != bytes) {
			throw new IllegalArgumentException("The store has no block of " + bytes + " bytes at " + at);
		}
		this.segments[index] = MemorySegment.NULL;
		this.pages[index] = null;
		this.firstVacancy = Math.min(index, this.firstVacancy);
		this.heldBytes -= bytes;
		if (page.lenderScope().equals(this.witness)) {
			this.witness = anyScope();
		}
		this.owned.giveBack(page);
	}

	private MemorySegment.Scope anyScope() {
		for (OwnedPages.Page page : this.pages) {
			if (page != null && page.memory.isNative()) {
				return page.lenderScope();
			}
		}
		return ENDLESS;
	}

	/** Gives back every page. Closing again does nothing. */
	public void close() {
		this.closed = true;
		this.segments = NO_SEGMENTS;
		this.pages = NO_PAGES;
		this.firstVacancy = 1;
		this.heldBytes = 0;
		this.owned.close();
	}

}
