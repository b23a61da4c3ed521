package dev.requestarena.allocator.internal.store;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.VarHandle;
import java.util.Arrays;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.memory.AllocationException;

/**
 * Numbers the pages of one store, and reads and writes them by reference: a page's number
 * above an offset. No address is ever stored, so a wrong or stale reference can only
 * throw or hit a live page of this store. The store does any locking.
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

	private static final @Nullable Page[] NO_PAGES = { null };

	private final PageSource source;

	private @Nullable PageUsers users;

	private MemorySegment[] segments = NO_SEGMENTS;

	/** What each segment came with; nothing for one that is only borrowed. */
	private @Nullable Page[] pages = NO_PAGES;

	/** No entry below this one is vacant. */
	private int firstVacancy = 1;

	/** The scope of one page, which ends when the allocator's memory does. */
	private MemorySegment.Scope witness = ENDLESS;

	private boolean closed;

	private long heldBytes;

	public PageTable(Allocator<?> allocator) {
		this.source = PageSource.of(allocator);
		this.users = this.source.users;
	}

	public static PageTable of(StoreParts store) {
		return store.pages;
	}

	/**
	 * Returns the page of a reference. It must not be kept, nor used after a call to a
	 * user's code: the page may have gone back by then, with its scope still open.
	 */
	public MemorySegment page(long at) {
		touch();
		MemorySegment[] table = this.segments;
		int index = (int) (at >>> OFFSET_BITS);
		if (index >= table.length) {
			throw noSuch("block with the reference " + at);
		}
		return table[index];
	}

	private void touch() {
		if (this.users != null && !this.users.touch()) {
			throw released();
		}
	}

	/** Tells whether the pages are an arena's that no other thread can reach. */
	public boolean isConfined() {
		return this.users == null;
	}

	public static long offset(long at) {
		return at & MAX_PAGE_BYTES;
	}

	public byte getByte(long at) {
		MemorySegment page = page(at);
		try {
			return page.get(ValueLayout.JAVA_BYTE, offset(at));
		}
		catch (IllegalStateException ex) {
			throw released();
		}
	}

	public void setByte(long at, byte value) {
		MemorySegment page = page(at);
		try {
			page.set(ValueLayout.JAVA_BYTE, offset(at), value);
		}
		catch (IllegalStateException ex) {
			throw released();
		}
	}

	public short getShort(long at) {
		MemorySegment page = page(at);
		try {
			return page.get(ValueLayout.JAVA_SHORT_UNALIGNED, offset(at));
		}
		catch (IllegalStateException ex) {
			throw released();
		}
	}

	public void setShort(long at, short value) {
		MemorySegment page = page(at);
		try {
			page.set(ValueLayout.JAVA_SHORT_UNALIGNED, offset(at), value);
		}
		catch (IllegalStateException ex) {
			throw released();
		}
	}

	public int getInt(long at) {
		MemorySegment page = page(at);
		try {
			return page.get(ValueLayout.JAVA_INT_UNALIGNED, offset(at));
		}
		catch (IllegalStateException ex) {
			throw released();
		}
	}

	public void setInt(long at, int value) {
		MemorySegment page = page(at);
		try {
			page.set(ValueLayout.JAVA_INT_UNALIGNED, offset(at), value);
		}
		catch (IllegalStateException ex) {
			throw released();
		}
	}

	public long getLong(long at) {
		return getLong(page(at), offset(at));
	}

	/** Reads from a page that has just been looked up. */
	public long getLong(MemorySegment page, long offset) {
		try {
			return page.get(ValueLayout.JAVA_LONG_UNALIGNED, offset);
		}
		catch (IllegalStateException ex) {
			throw released();
		}
	}

	public void setLong(long at, long value) {
		setLong(page(at), offset(at), value);
	}

	/** Writes to a page that has just been looked up. */
	public void setLong(MemorySegment page, long offset, long value) {
		try {
			page.set(ValueLayout.JAVA_LONG_UNALIGNED, offset, value);
		}
		catch (IllegalStateException ex) {
			throw released();
		}
	}

	/** Copies bytes within this store or to another. The ranges may overlap. */
	public void copy(long at, PageTable target, long to, long bytes) {
		MemorySegment.copy(page(at), offset(at), target.page(to), offset(to), bytes);
	}

	/** Exchanges two ranges that do not overlap. */
	public void swap(long first, long second, int bytes) {
		MemorySegment one = page(first);
		MemorySegment other = page(second);
		long at = offset(first);
		long to = offset(second);
		long done = 0;
		for (; done + Long.BYTES <= bytes; done += Long.BYTES) {
			long word = one.get(ValueLayout.JAVA_LONG_UNALIGNED, at + done);
			one.set(ValueLayout.JAVA_LONG_UNALIGNED, at + done, other.get(ValueLayout.JAVA_LONG_UNALIGNED, to + done));
			other.set(ValueLayout.JAVA_LONG_UNALIGNED, to + done, word);
		}
		for (; done < bytes; done++) {
			byte part = one.get(ValueLayout.JAVA_BYTE, at + done);
			one.set(ValueLayout.JAVA_BYTE, at + done, other.get(ValueLayout.JAVA_BYTE, to + done));
			other.set(ValueLayout.JAVA_BYTE, to + done, part);
		}
	}

	public void zero(long at, long bytes) {
		page(at).asSlice(offset(at), bytes).fill((byte) 0);
	}

	public boolean isAlive() {
		return !this.closed && this.witness.isAlive();
	}

	public void checkAlive() {
		if (!isAlive()) {
			throw released();
		}
	}

	/** Returns the exception for any use once the pages have gone. */
	public IllegalStateException released() {
		return new IllegalStateException(this.closed ? "This memory has been released: its owner was closed"
				: "This memory has been released: it came from " + this.source.lender);
	}

	/** Returns the exception for a reference that leads nowhere. */
	public IllegalStateException noSuch(String what) {
		return isAlive()
				? new IllegalStateException("The store has no " + what
						+ ": the reference is damaged, by a race between threads or by an element type's wrong write")
				: released();
	}

	public MemorySegment.Scope scope() {
		return this.witness;
	}

	public long heldBytes() {
		return this.heldBytes;
	}

	/** Tells whether the pages are an arena's, and so cheap to take and give back. */
	public boolean isInArena() {
		return this.source instanceof ArenaPages;
	}

	/**
	 * Allocates a page, and returns the reference of its first byte.
	 * @param alone whether it is one block, and may be {@linkplain #remove removed}
	 */
	public long add(long bytes, boolean alone) {
		checkRoom(bytes);
		return enter(this.source.take(bytes, alone));
	}

	/** Allocates a page of an allocator's elements, as one block. */
	public long addElements(Allocator<?> allocator, long count) {
		checkRoom(allocator.elementType().byteSize(count));
		return enter(this.source.takeElements(allocator, count));
	}

	/** Gives references into memory that the store does not own. */
	public long borrow(MemorySegment memory) {
		return enter(memory, null);
	}

	private void checkRoom(long bytes) {
		checkAlive();
		touch();
		if (bytes > MAX_PAGE_BYTES || vacancy() == MAX_PAGES) {
			throw new AllocationException("Cannot add " + bytes + " bytes to a store, which has at most " + MAX_PAGES
					+ " pages of " + MAX_PAGE_BYTES + " bytes");
		}
	}

	@SuppressWarnings("ReferenceEquality")
	private long enter(Page page) {
		if (this.witness == ENDLESS && page.memory().isNative()) {
			this.witness = page.source().scope();
		}
		this.users = this.source.users;
		this.heldBytes += page.memory().byteSize();
		return enter(page.memory(), page);
	}

	private long enter(MemorySegment memory, @Nullable Page page) {
		int index = vacancy();
		if (index == this.segments.length) {
			MemorySegment[] larger = Arrays.copyOf(this.segments, Math.max(2 * index, 4));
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

	private @Nullable Page pageStartingAt(long at) {
		int index = (int) (at >>> OFFSET_BITS);
		return (offset(at) == 0 && index < this.pages.length) ? this.pages[index] : null;
	}

	/** Tells whether a block is a page of its own. */
	boolean isAlone(long block) {
		Page page = pageStartingAt(block);
		return page != null && page.alone();
	}

	/** Gives back a page that is one block. */
	void remove(long at, long bytes) {
		touch();
		Page page = pageStartingAt(at);
		if (page == null || !page.alone() || page.memory().byteSize() != bytes) {
			throw new IllegalArgumentException("The store has no block of " + bytes + " bytes at " + at);
		}
		int index = (int) (at >>> OFFSET_BITS);
		this.segments[index] = MemorySegment.NULL;
		this.pages[index] = null;
		this.firstVacancy = Math.min(index, this.firstVacancy);
		this.heldBytes -= bytes;
		// A test resource ends each block's scope as it comes back.
		if (!isInArena() && page.source().scope().equals(this.witness)) {
			this.witness = anyScope();
		}
		this.source.giveBack(page);
	}

	private MemorySegment.Scope anyScope() {
		for (Page page : this.pages) {
			if (page != null && page.memory().isNative()) {
				return page.source().scope();
			}
		}
		return ENDLESS;
	}

	/** Gives back every page. Closing again does nothing. */
	public void close() {
		@Nullable Page[] table = this.pages;
		this.closed = true;
		this.segments = NO_SEGMENTS;
		this.pages = NO_PAGES;
		this.firstVacancy = 1;
		this.heldBytes = 0;
		this.source.close(table);
	}

}
