package dev.requestarena.container;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.allocator.Store;
import dev.requestarena.allocator.internal.store.PageTable;
import dev.requestarena.memory.AllocationException;
import dev.requestarena.memory.LimitException;

/**
 * Raw blocks that are known by {@code long} references, so that none costs an object on
 * the heap. Adding to a reference moves within its block, and each read or write takes
 * such a sum. Blocks start with any contents, and are freed only all together.
 * <p>
 * They are cut from pages. Each access is checked against its page and that page's
 * lifetime, but not against the block: a wrong reference throws, or meets another block
 * of this container.
 * <p>
 * It is for one thread at a time, and lives until it is closed or its arena is released.
 * After that, using it throws {@link IllegalStateException}.
 */
public final class FlatBlocks implements AutoCloseable {

	private static final long ALIGNMENT = 16;

	private static final long FIRST_CAPACITY = 2048;

	/**
	 * Pages grow fourfold up to this size, which bounds what the end of the last one
	 * wastes.
	 */
	private static final long MAX_PAGE = 512 * 1024;

	private final Store store;

	private final PageTable pages;

	/** The size of the newest page. */
	private long capacity;

	/** What is left of it. */
	private long top;

	private long end;

	/** Creates an empty container over the default resource. */
	public FlatBlocks() {
		this(PolymorphicAllocator.of());
	}

	/** Creates an empty container. */
	public FlatBlocks(PolymorphicAllocator<Byte> allocator) {
		this(FIRST_CAPACITY, allocator);
	}

	/**
	 * Creates an empty container whose first page has a given size.
	 * @param capacity the bytes of the blocks to come, with each block rounded up to 16
	 * @param allocator where its memory comes from
	 */
	public FlatBlocks(long capacity, PolymorphicAllocator<Byte> allocator) {
		this.store = new Store(allocator);
		this.pages = PageTable.of(this.store);
		addPage(padded(capacity));
	}

	/** An empty block takes room too, to have a reference of its own. */
	private static long padded(long bytes) {
		if (bytes < 0) {
			throw new IllegalArgumentException("Size must not be negative, but is " + bytes);
		}
		return (Math.clamp(bytes, 1, Long.MAX_VALUE / 4) + ALIGNMENT - 1) & -ALIGNMENT;
	}

	/**
	 * Allocates a block aligned to 16 bytes, and returns its reference, which is above
	 * zero.
	 * @throws AllocationException if the memory cannot be had; nothing is then changed
	 */
	public long allocate(long bytes) {
		long size = padded(bytes);
		long start = this.top;
		if (size > this.end - start || !this.pages.isAlive()) {
			return allocateElsewhere(size);
		}
		this.top = start + size;
		return start;
	}

	private long allocateElsewhere(long size) {
		long capacity = Math.clamp(4 * this.capacity, FIRST_CAPACITY, MAX_PAGE);
		if (size > capacity / 8) {
			return this.store.allocate(size);
		}
		try {
			addPage(capacity);
		}
		catch (LimitException ex) {
			// What is left under the limit may still hold a smaller page.
			addPage(size);
		}
		this.top += size;
		return this.top - size;
	}

	private void addPage(long bytes) {
		this.top = this.pages.add(bytes, false);
		this.end = this.top + bytes;
		this.capacity = bytes;
	}

	private RuntimeException failure(long at) {
		return this.store.isAlive() ? new IndexOutOfBoundsException("No block has the reference " + at)
				: this.pages.released();
	}

	/** Reads a byte. */
	public byte getByte(long at) {
		try {
			return this.pages.getByte(at);
		}
		catch (IllegalStateException ex) {
			throw failure(at);
		}
	}

	/** Writes a byte. */
	public void setByte(long at, byte value) {
		try {
			this.pages.setByte(at, value);
		}
		catch (IllegalStateException ex) {
			throw failure(at);
		}
	}

	/** Reads four bytes in the platform's order. */
	public int getInt(long at) {
		try {
			return this.pages.getInt(at);
		}
		catch (IllegalStateException ex) {
			throw failure(at);
		}
	}

	/** Writes four bytes in the platform's order. */
	public void setInt(long at, int value) {
		try {
			this.pages.setInt(at, value);
		}
		catch (IllegalStateException ex) {
			throw failure(at);
		}
	}

	/** Reads eight bytes in the platform's order. */
	public long getLong(long at) {
		try {
			return this.pages.getLong(at);
		}
		catch (IllegalStateException ex) {
			throw failure(at);
		}
	}

	/** Writes eight bytes in the platform's order. */
	public void setLong(long at, long value) {
		try {
			this.pages.setLong(at, value);
		}
		catch (IllegalStateException ex) {
			throw failure(at);
		}
	}

	/** Copies bytes to an array. */
	public void getBytes(long at, byte[] target, int offset, int length) {
		this.store.checkAlive();
		this.store.getBytes(at, target, offset, length);
	}

	/** Copies bytes from an array. */
	public void setBytes(long at, byte[] source, int offset, int length) {
		this.store.checkAlive();
		this.store.setBytes(at, source, offset, length);
	}

	/** Gives the memory back. Closing again does nothing. */
	@Override
	public void close() {
		this.store.release();
	}

	@Override
	public String toString() {
		return "FlatBlocks" + (this.store.isAlive() ? "" : " (released)");
	}

}
