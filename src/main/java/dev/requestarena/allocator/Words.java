package dev.requestarena.allocator;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Reads text and bytes eight at a time. A word has its first byte lowest, and zeros past
 * the end.
 */
final class Words {

	/** No word of ASCII has a top bit set. */
	static final long NOT_ASCII = -1;

	private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

	private static final boolean BIG_ENDIAN = ByteOrder.BIG_ENDIAN.equals(ByteOrder.nativeOrder());

	private Words() {
	}

	static long of(byte[] bytes, int from, int end) {
		if (end - from >= Long.BYTES) {
			return (long) LONGS.get(bytes, from);
		}
		if (end > from && end >= Long.BYTES) {
			return (long) LONGS.get(bytes, end - Long.BYTES) >>> (Byte.SIZE * (Long.BYTES - end + from));
		}
		long word = 0;
		for (int i = end - 1; i >= from; i--) {
			word = (word << Byte.SIZE) | (bytes[i] & 0xFFL);
		}
		return word;
	}

	/** Returns a word of the text, or {@link #NOT_ASCII}. */
	static long of(String text, int from) {
		int end = text.length();
		if (end - from >= Long.BYTES) {
			return whole(text, from);
		}
		if (end > from && end >= Long.BYTES) {
			// The signed shift keeps NOT_ASCII.
			return whole(text, end - Long.BYTES) >> (Byte.SIZE * (Long.BYTES - end + from));
		}
		long word = 0;
		int seen = 0;
		for (int i = end - 1; i >= from; i--) {
			char c = text.charAt(i);
			seen |= c;
			word = (word << Byte.SIZE) | c;
		}
		return (seen < 0x80) ? word : NOT_ASCII;
	}

	private static long whole(String text, int from) {
		long even = alternate(text, from);
		long odd = alternate(text, from + 1);
		return (((even | odd) & 0xFF80FF80FF80FF80L) == 0) ? even | (odd << Byte.SIZE) : NOT_ASCII;
	}

	private static long alternate(String text, int from) {
		return text.charAt(from) | ((long) text.charAt(from + 2) << 16) | ((long) text.charAt(from + 4) << 32)
				| ((long) text.charAt(from + 6) << 48);
	}

	static long get(Store store, long at) {
		long word = store.getLong(at);
		return BIG_ENDIAN ? Long.reverseBytes(word) : word;
	}

	static void set(Store store, long at, long word) {
		store.setLong(at, BIG_ENDIAN ? Long.reverseBytes(word) : word);
	}

}
