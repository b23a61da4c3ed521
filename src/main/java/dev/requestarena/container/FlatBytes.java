package dev.requestarena.container;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Objects;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.AllocationException;

/**
 * Byte strings packed end to end, at four bytes of overhead each. Strings are only ever
 * added, and each is known by a {@code long} reference whose top byte is zero.
 * <p>
 * It is for one thread at a time, and lives until it is closed or its arena is released.
 * After that, using it throws {@link IllegalStateException}.
 */
public final class FlatBytes extends FlatPages implements AutoCloseable {

	private static final int FIRST_PAGE_BYTES = 256;

	/** A longer string gets a block of its own, rather than end a page early. */
	private static final int MAX_SHARED_BYTES = PAGE_BYTES / 8;

	private int current;

	private int top;

	private int end = FIRST_PAGE_BYTES;

	/** Creates an empty container over the default resource. */
	public FlatBytes() {
		this(PolymorphicAllocator.of());
	}

	/**
	 * Creates an empty container.
	 * @param allocator where its memory comes from
	 */
	public FlatBytes(PolymorphicAllocator<Byte> allocator) {
		super(FIRST_PAGE_BYTES, allocator);
	}

	/**
	 * Adds a copy of some bytes.
	 * @param bytes the array that holds them
	 * @param from the index of the first
	 * @param to the index after the last
	 * @return the string's reference
	 * @throws AllocationException if the memory cannot be had; nothing is then added
	 */
	public long add(byte[] bytes, int from, int to) {
		Objects.checkFromToIndex(from, to, bytes.length);
		int length = to - from;
		long reference = reserve(length + (long) Integer.BYTES);
		MemorySegment page = pageOf(reference);
		page.set(ValueLayout.JAVA_INT_UNALIGNED, offsetOf(reference), length);
		MemorySegment.copy(bytes, from, page, ValueLayout.JAVA_BYTE, contentOf(reference), length);
		return reference;
	}

	private long reserve(long bytes) {
		if (bytes > this.end - this.top) {
			checkAlive();
			if (bytes > MAX_SHARED_BYTES) {
				return (long) addPage(bytes) << Integer.SIZE;
			}
			int size = Math.clamp(4L * this.end, (int) bytes, PAGE_BYTES);
			this.current = addPage(size);
			this.top = 0;
			this.end = size;
		}
		long reference = ((long) this.current << Integer.SIZE) | this.top;
		this.top += (int) bytes;
		return reference;
	}

	/**
	 * Measures a string.
	 * @param reference what {@link #add} returned
	 * @return its length in bytes
	 */
	public int length(long reference) {
		return pageOf(reference).get(ValueLayout.JAVA_INT_UNALIGNED, offsetOf(reference));
	}

	/**
	 * Copies a string to an array.
	 * @param reference what {@link #add} returned
	 * @param target the array
	 * @param offset where the string goes in it
	 * @return its length in bytes
	 */
	public int copy(long reference, byte[] target, int offset) {
		int length = length(reference);
		MemorySegment.copy(pageOf(reference), ValueLayout.JAVA_BYTE, contentOf(reference), target, offset, length);
		return length;
	}

	/** Compares a string of eight bytes or more, a word at a time. */
	boolean matches(long reference, byte[] bytes, int from, int to) {
		if (length(reference) != to - from) {
			return false;
		}
		MemorySegment page = pageOf(reference);
		long shift = contentOf(reference) - from;
		int last = to - Long.BYTES;
		long difference = page.get(FlatHash.WORD, shift + last) ^ FlatHash.word(bytes, last);
		for (int at = from; at < last; at += Long.BYTES) {
			difference |= page.get(FlatHash.WORD, shift + at) ^ FlatHash.word(bytes, at);
		}
		return difference == 0;
	}

	private MemorySegment pageOf(long reference) {
		return page((int) (reference >>> Integer.SIZE));
	}

	private static long offsetOf(long reference) {
		return reference & 0xFFFFFFFFL;
	}

	private static long contentOf(long reference) {
		return offsetOf(reference) + Integer.BYTES;
	}

	/** Gives the memory back. Closing again does nothing. */
	@Override
	public void close() {
		freePages();
	}

}
