package dev.requestarena.allocator.internal.text;

import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.stream.IntStream;

import dev.requestarena.allocator.Store;

/**
 * Reads text and bytes eight at a time. A word has its first byte lowest, and zeros past
 * the end. A short string is two words, with its length in the last byte.
 */
public final class PackedBytes {

	/** No word of ASCII has a top bit set. */
	public static final long NOT_ASCII = -1;

	public static final int MAX_SHORT = 15;

	public static final int LENGTH_SHIFT = 56;

	/** A word in memory. */
	public static final ValueLayout.OfLong WORD = ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

	private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

	private static final boolean BIG_ENDIAN = ByteOrder.BIG_ENDIAN.equals(ByteOrder.nativeOrder());

	/** For each length, the bits that a short string fills in its two words. */
	private static final long[] SHORT_MASKS = IntStream.range(0, 2 * (MAX_SHORT + 1))
		.mapToLong((i) -> filled(i / 2 - i % 2 * Long.BYTES))
		.toArray();

	private PackedBytes() {
	}

	public static long withLength(long second, int length) {
		return second | ((long) length << LENGTH_SHIFT);
	}

	/** Returns the bits that so many bytes fill, for any number, with no branch. */
	private static long filled(int bytes) {
		int half = Math.min(Math.max(bytes, 0), Long.BYTES) * 4;
		return ~((-1L << half) << half);
	}

	public static long word(byte[] bytes, int from, int end) {
		if (from <= bytes.length - Long.BYTES) {
			return (long) LONGS.get(bytes, from) & filled(end - from);
		}
		long word = 0;
		for (int i = end - 1; i >= from; i--) {
			word = (word << Byte.SIZE) | (bytes[i] & 0xFFL);
		}
		return word;
	}

	/**
	 * Reads the first or second word of a short string, which must have 16 bytes of its
	 * array from its start.
	 */
	public static long wordOfShort(byte[] bytes, int from, int length, int which) {
		return (long) LONGS.get(bytes, from + which * Long.BYTES) & SHORT_MASKS[2 * length + which];
	}

	public static void put(byte[] bytes, int at, long word) {
		LONGS.set(bytes, at, word);
	}

	/**
	 * Returns a word of the text, or {@link #NOT_ASCII}. Lengths cannot be predicted, so
	 * it reads the last character again where a loop would stop.
	 */
	public static long ascii(String text, int from) {
		int last = text.length() - 1;
		if (from > last) {
			return 0;
		}
		long even = alternate(text, from, last);
		long odd = alternate(text, from + 1, last);
		return (((even | odd) & 0xFF80FF80FF80FF80L) == 0) ? (even | (odd << Byte.SIZE)) & filled(last + 1 - from)
				: NOT_ASCII;
	}

	private static long alternate(String text, int from, int last) {
		return text.charAt(Math.min(from, last)) | ((long) text.charAt(Math.min(from + 2, last)) << 16)
				| ((long) text.charAt(Math.min(from + 4, last)) << 32)
				| ((long) text.charAt(Math.min(from + 6, last)) << 48);
	}

	public static long inMemoryOrder(long word) {
		return BIG_ENDIAN ? Long.reverseBytes(word) : word;
	}

	public static long get(Store store, long at) {
		return inMemoryOrder(store.getLong(at));
	}

	public static void set(Store store, long at, long word) {
		store.setLong(at, inMemoryOrder(word));
	}

}
