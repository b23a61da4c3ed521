package dev.requestarena.container;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Objects;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.allocator.Store;
import dev.requestarena.allocator.internal.store.PageTable;
import dev.requestarena.memory.AllocationException;

/**
 * Byte strings packed end to end, at four bytes of overhead each. Strings are only ever
 * added, and each is known by a {@code long} reference whose top byte is zero.
 * <p>
 * It is for one thread at a time, and lives until it is closed or its arena is released.
 * After that, using it throws {@link IllegalStateException}.
 */
public final class FlatBytes implements AutoCloseable {

	private static final int FIRST_BLOCK_BYTES = 256;

	private static final int BLOCK_BYTES = 64 * 1024;

	/** A longer string gets a block of its own, rather than end a shared one early. */
	private static final int MAX_SHARED_BYTES = BLOCK_BYTES / 8;

	private final Store store;

	private final PageTable pages;

	private long blockBytes;

	private long top;

	private long end;

	/** Creates an empty container over the default resource. */
	public FlatBytes() {
		this(PolymorphicAllocator.of());
	}

	/** Creates an empty container. */
	public FlatBytes(PolymorphicAllocator<Byte> allocator) {
		this.store = new Store(allocator);
		this.pages = PageTable.of(this.store);
		// The first block ties the container to the life of its arena.
		nextBlock(FIRST_BLOCK_BYTES);
	}

	/**
	 * Adds a copy of the bytes from one index to before another, and returns its
	 * reference.
	 * @throws AllocationException if the memory cannot be had; nothing is then added
	 */
	public long add(byte[] bytes, int from, int to) {
		Objects.checkFromToIndex(from, to, bytes.length);
		int length = to - from;
		long reference = reserve(length + (long) Integer.BYTES);
		this.store.setInt(reference, length);
		this.store.setBytes(reference + Integer.BYTES, bytes, from, length);
		return reference;
	}

	private long reserve(long bytes) {
		if (bytes > this.end - this.top) {
			if (bytes > MAX_SHARED_BYTES) {
				return this.store.allocate(bytes);
			}
			nextBlock(Math.clamp(4 * this.blockBytes, bytes, BLOCK_BYTES));
		}
		this.top += bytes;
		return this.top - bytes;
	}

	private void nextBlock(long bytes) {
		this.top = this.store.allocate(bytes);
		this.end = this.top + bytes;
		this.blockBytes = bytes;
	}

	/** Returns the length in bytes of the string with a reference from {@link #add}. */
	public int length(long reference) {
		return this.pages.getInt(reference);
	}

	/** Copies a string to an array, and returns its length in bytes. */
	public int copy(long reference, byte[] target, int offset) {
		MemorySegment page = this.pages.page(reference);
		int length = length(reference);
		MemorySegment.copy(page, ValueLayout.JAVA_BYTE, PageTable.offset(reference) + Integer.BYTES, target, offset,
				length);
		return length;
	}

	/** Gives the memory back. Closing again does nothing. */
	@Override
	public void close() {
		this.store.release();
	}

	@Override
	public String toString() {
		return "FlatBytes" + (this.store.isAlive() ? "" : " (released)");
	}

}
