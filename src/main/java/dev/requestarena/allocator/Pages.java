package dev.requestarena.allocator;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.VarHandle;
import java.util.Arrays;

/**
 * A table of segments, and checked access to them by page number and offset. No address
 * is ever stored, so a wrong or stale reference can only throw or hit a live page.
 */
abstract sealed class Pages permits Blocks {

	/** A page has up to 64 GB. */
	private static final int OFFSET_BITS = 36;

	static final long MAX_PAGE_BYTES = (1L << OFFSET_BITS) - 1;

	/** This leaves the top byte of a reference clear, for containers to use. */
	static final int MAX_PAGES = 1 << 20;

	/** Page 0 is empty, so that no reference is 0. */
	private static final MemorySegment[] NONE = { MemorySegment.NULL };

	private MemorySegment[] table = NONE;

	private int pageCount = 1;

	/** No entry below this one is vacant. */
	private int firstVacancy = 1;

	/**
	 * Reads a byte.
	 * @param at its reference
	 * @return the value
	 */
	public final byte getByte(long at) {
		return page(at).get(ValueLayout.JAVA_BYTE, offset(at));
	}

	/**
	 * Writes a byte.
	 * @param at its reference
	 * @param value the value
	 */
	public final void setByte(long at, byte value) {
		page(at).set(ValueLayout.JAVA_BYTE, offset(at), value);
	}

	/**
	 * Reads two bytes in the platform's order.
	 * @param at their reference
	 * @return the value
	 */
	public final short getShort(long at) {
		return page(at).get(ValueLayout.JAVA_SHORT_UNALIGNED, offset(at));
	}

	/**
	 * Writes two bytes in the platform's order.
	 * @param at their reference
	 * @param value the value
	 */
	public final void setShort(long at, short value) {
		page(at).set(ValueLayout.JAVA_SHORT_UNALIGNED, offset(at), value);
	}

	/**
	 * Reads four bytes in the platform's order.
	 * @param at their reference
	 * @return the value
	 */
	public final int getInt(long at) {
		return page(at).get(ValueLayout.JAVA_INT_UNALIGNED, offset(at));
	}

	/**
	 * Writes four bytes in the platform's order.
	 * @param at their reference
	 * @param value the value
	 */
	public final void setInt(long at, int value) {
		page(at).set(ValueLayout.JAVA_INT_UNALIGNED, offset(at), value);
	}

	/**
	 * Reads eight bytes in the platform's order.
	 * @param at their reference
	 * @return the value
	 */
	public final long getLong(long at) {
		return page(at).get(ValueLayout.JAVA_LONG_UNALIGNED, offset(at));
	}

	/**
	 * Writes eight bytes in the platform's order.
	 * @param at their reference
	 * @param value the value
	 */
	public final void setLong(long at, long value) {
		page(at).set(ValueLayout.JAVA_LONG_UNALIGNED, offset(at), value);
	}

	/**
	 * Copies bytes to an array.
	 * @param at the reference of the first
	 * @param target the array
	 * @param offset where they go in it
	 * @param length their number
	 */
	public final void getBytes(long at, byte[] target, int offset, int length) {
		MemorySegment.copy(page(at), ValueLayout.JAVA_BYTE, offset(at), target, offset, length);
	}

	/**
	 * Copies bytes from an array.
	 * @param at the reference of the first
	 * @param source the array
	 * @param offset where they are in it
	 * @param length their number
	 */
	public final void setBytes(long at, byte[] source, int offset, int length) {
		MemorySegment.copy(source, offset, page(at), ValueLayout.JAVA_BYTE, offset(at), length);
	}

	/**
	 * Copies bytes within this store or to another. The ranges may overlap.
	 * @param at the reference of the first
	 * @param target the store that they go to
	 * @param to where they go in it
	 * @param bytes their number
	 */
	public final void copy(long at, Store target, long to, long bytes) {
		MemorySegment.copy(page(at), offset(at), target.page(to), offset(to), bytes);
	}

	/**
	 * Sets bytes to zero.
	 * @param at the reference of the first
	 * @param bytes their number
	 */
	public final void zero(long at, long bytes) {
		page(at).asSlice(offset(at), bytes).fill((byte) 0);
	}

	final MemorySegment page(long at) {
		MemorySegment[] pages = this.table;
		int index = (int) (at >>> OFFSET_BITS);
		if (index >= pages.length) {
			throw ended();
		}
		return pages[index];
	}

	static long offset(long at) {
		return at & MAX_PAGE_BYTES;
	}

	static long startOf(int page) {
		return (long) page << OFFSET_BITS;
	}

	static IllegalStateException ended() {
		return new IllegalStateException("This memory has been released: its arena has ended, or its owner was closed");
	}

	final int pageCount() {
		return this.pageCount;
	}

	/** Returns the reference of the page's first byte. */
	final long addPage(MemorySegment page) {
		int index = this.firstVacancy;
		while (index < this.pageCount && !isVacant(index)) {
			index++;
		}
		if (index == this.table.length) {
			MemorySegment[] larger = Arrays.copyOf(this.table, 2 * index);
			Arrays.fill(larger, index, larger.length, MemorySegment.NULL);
			// The other owners of a shared store read the table without its lock.
			VarHandle.storeStoreFence();
			this.table = larger;
		}
		this.table[index] = page;
		this.firstVacancy = index + 1;
		this.pageCount = Math.max(this.pageCount, index + 1);
		return startOf(index);
	}

	final boolean isVacant(int page) {
		return this.table[page].byteSize() == 0;
	}

	final MemorySegment removePage(long at) {
		MemorySegment page = page(at);
		int index = (int) (at >>> OFFSET_BITS);
		this.table[index] = MemorySegment.NULL;
		this.firstVacancy = Math.clamp(index, 1, this.firstVacancy);
		return page;
	}

	final void forgetPages() {
		this.table = NONE;
		this.pageCount = 1;
		this.firstVacancy = 1;
	}

}
