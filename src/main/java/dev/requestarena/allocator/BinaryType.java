package dev.requestarena.allocator;

import java.util.Arrays;
import java.util.Objects;

import dev.requestarena.allocator.internal.text.PackedBytes;
import dev.requestarena.allocator.internal.text.SeededHash;

/**
 * The element type of a string or a byte string. Up to 15 bytes lie in the slot itself.
 * Its byte-range methods create no object. It is immutable; any thread may use it, for
 * ever.
 */
public abstract sealed class BinaryType<T> extends ElementType<T> permits StringType, BytesType {

	/*
	 * A slot is two words. Either they are the contents, with the length in the last
	 * byte, or they are the reference of a block of whole words and the length with the
	 * top bit set.
	 */

	static final int MAX_INLINE = PackedBytes.MAX_SHORT;

	private static final int LENGTH_SHIFT = PackedBytes.LENGTH_SHIFT;

	BinaryType(Class<T> javaType) {
		super(javaType, 2 * Long.BYTES, Long.BYTES);
	}

	abstract T wrap(byte[] contents);

	/** Throws if these bytes are no value of the type. */
	abstract void checkContents(byte[] bytes, int offset, int length);

	/** Returns where a byte sorts, when it is the first that differs. */
	abstract int rank(int unsignedByte);

	/**
	 * Constructs an element from part of an array, as {@link #construct} does from a
	 * value.
	 * @throws IllegalArgumentException if they are for a string, and are not UTF-8
	 */
	public final void constructBytes(Store store, long at, byte[] bytes, int offset, int length) {
		Objects.checkFromIndexSize(offset, length, bytes.length);
		checkContents(bytes, offset, length);
		write(store, at, bytes, offset, length);
	}

	/**
	 * Returns the value that some bytes stand for.
	 * @throws IllegalArgumentException if they are for a string, and are not UTF-8
	 */
	public final T box(byte[] bytes, int offset, int length) {
		byte[] contents = ByteString.copyOf(bytes, offset, length).bytes;
		checkContents(bytes, offset, length);
		return wrap(contents);
	}

	static void write(Store store, long at, byte[] bytes, int offset, int length) {
		int end = offset + length;
		if (length <= MAX_INLINE) {
			writeInline(store, at, PackedBytes.word(bytes, offset, end),
					PackedBytes.word(bytes, offset + Long.BYTES, end), length);
			return;
		}
		long block = allocateBlock(store, length);
		store.inner().setLong(block + blockBytes(length) - Long.BYTES, 0);
		store.inner().setBytes(block, bytes, offset, length);
		writeReference(store, at, block, length);
	}

	static void writeInline(Store store, long at, long first, long second, int length) {
		PackedBytes.set(store, at, first);
		PackedBytes.set(store, at + Long.BYTES, PackedBytes.withLength(second, length));
	}

	static long allocateBlock(Store store, int length) {
		return store.inner().allocate(blockBytes(length));
	}

	static void writeReference(Store store, long at, long block, int length) {
		store.setLong(at, block);
		PackedBytes.set(store, at + Long.BYTES, Long.MIN_VALUE | length);
	}

	static long blockBytes(int length) {
		return (length + 7L) & -Long.BYTES;
	}

	/** Returns the length of an element, in bytes. */
	public final int byteLength(Store store, long at) {
		long tail = PackedBytes.get(store, at + Long.BYTES);
		return (int) ((tail < 0) ? tail : tail >>> LENGTH_SHIFT);
	}

	/** Returns the word of an element that starts at an offset within its length. */
	static long word(Store store, long at, int length, long offset) {
		if (length > MAX_INLINE) {
			return PackedBytes.get(store.inner(), store.getLong(at) + offset);
		}
		long word = PackedBytes.get(store, at + offset);
		return (offset == 0) ? word : word & ((1L << LENGTH_SHIFT) - 1);
	}

	/**
	 * Copies an element's bytes to an array, and returns their number.
	 * @throws IndexOutOfBoundsException if they do not fit
	 */
	public final int readBytes(Store store, long at, byte[] target, int offset) {
		int length = byteLength(store, at);
		if (length <= MAX_INLINE) {
			store.getBytes(at, target, offset, length);
		}
		else {
			store.inner().getBytes(store.getLong(at), target, offset, length);
		}
		return length;
	}

	/** Hashes bytes as {@link #hash} does the value that they stand for. */
	public final long hashBytes(byte[] bytes, int offset, int length, long seed) {
		return SeededHash.ofBytes(bytes, offset, length, seed);
	}

	/** Tells whether an element has these bytes. */
	public final boolean matchesBytes(Store store, long at, byte[] bytes, int offset, int length) {
		return byteLength(store, at) == length && compareBytes(store, at, bytes, offset, length) == 0;
	}

	/** Does what {@link #compare} does, for the value that some bytes stand for. */
	public final int compareBytes(Store store, long at, byte[] bytes, int offset, int length) {
		int stored = byteLength(store, at);
		for (long done = 0; done < Math.min(stored, length); done += Long.BYTES) {
			long left = word(store, at, stored, done);
			long right = PackedBytes.word(bytes, offset + (int) done, offset + length);
			if (left != right) {
				return compareWords(left, right);
			}
		}
		return Integer.compare(stored, length);
	}

	@Override
	public final int compareSlots(Store store, long first, long second) {
		int firstLength = byteLength(store, first);
		int secondLength = byteLength(store, second);
		for (long done = 0; done < Math.min(firstLength, secondLength); done += Long.BYTES) {
			long left = word(store, first, firstLength, done);
			long right = word(store, second, secondLength, done);
			if (left != right) {
				return compareWords(left, right);
			}
		}
		return Integer.compare(firstLength, secondLength);
	}

	/** Padding is zero, and so sorts a prefix first. */
	final int compareWords(long left, long right) {
		int shift = Long.numberOfTrailingZeros(left ^ right) & -Byte.SIZE;
		return rank((int) (left >>> shift) & 0xFF) - rank((int) (right >>> shift) & 0xFF);
	}

	@Override
	public final T read(Store store, long at) {
		long tail = PackedBytes.get(store, at + Long.BYTES);
		if (tail >= 0) {
			byte[] words = new byte[2 * Long.BYTES];
			long first = PackedBytes.get(store, at);
			PackedBytes.put(words, 0, first);
			PackedBytes.put(words, Long.BYTES, tail);
			return wrapShort(words, (int) (tail >>> LENGTH_SHIFT), first | tail);
		}
		// A length that a race has garbled must fail here, and not fill the heap.
		store.inner().getByte(store.getLong(at) + (int) tail - 1);
		byte[] contents = new byte[(int) tail];
		readBytes(store, at, contents, 0);
		return wrap(contents);
	}

	/** Wraps the start of an array, given all the bits that are set in its words. */
	T wrapShort(byte[] words, int length, long bits) {
		return wrap(Arrays.copyOf(words, length));
	}

	@Override
	public final void destroy(Store store, long at) {
		int length = byteLength(store, at);
		if (length > MAX_INLINE) {
			store.inner().free(store.getLong(at), blockBytes(length));
		}
	}

	@Override
	public final T defaultValue(Store store) {
		return wrap(new byte[0]);
	}

	@Override
	public final boolean endsWithStore() {
		return true;
	}

}
