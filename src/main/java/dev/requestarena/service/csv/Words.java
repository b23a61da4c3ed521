package dev.requestarena.service.csv;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Tests on eight bytes at once. The first byte is a word's lowest, and a test answers in
 * the top bit of each byte.
 */
public final class Words {

	/** Every array of cells has this many readable bytes after its last cell. */
	public static final int PADDING = 64;

	public static final long TOP_BITS = 0x8080808080808080L;

	static final long LOW_BITS = ~TOP_BITS;

	private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

	private Words() {
	}

	public static long get(byte[] bytes, int at) {
		return (long) WORDS.get(bytes, at);
	}

	public static void set(byte[] bytes, int at, long word) {
		WORDS.set(bytes, at, word);
	}

	public static long repeat(int value) {
		return 0x0101010101010101L * value;
	}

	/** Marks the bytes that equal an ASCII character. */
	public static long equalTo(long word, int character) {
		return ~((((word & LOW_BITS) ^ repeat(character)) + LOW_BITS) | word) & TOP_BITS;
	}

	/** Marks the bytes that are below an ASCII character. */
	public static long below(long word, int character) {
		return ~(((word & LOW_BITS) + repeat(0x80 - character)) | word) & TOP_BITS;
	}

	/** Returns the place of the first marked byte, or 8 if there is none. */
	public static int first(long marks) {
		return Long.numberOfTrailingZeros(marks) >>> 3;
	}

	/** Halves each pair of quotes in place, and returns the range's new end. */
	public static int undouble(byte[] bytes, int from, int to) {
		int out = from;
		int at = from;
		while (at < to) {
			bytes[out++] = bytes[at];
			at += (bytes[at] == '"') ? 2 : 1;
		}
		return out;
	}

	/** Returns the size of a no-break, a narrow no-break or a thin space, or else 0. */
	public static int wideSpace(byte[] bytes, int at, int to) {
		if (to - at >= 2 && bytes[at] == (byte) 0xC2) {
			return (bytes[at + 1] == (byte) 0xA0) ? 2 : 0;
		}
		return (to - at >= 3 && bytes[at] == (byte) 0xE2 && bytes[at + 1] == (byte) 0x80
				&& (bytes[at + 2] == (byte) 0xAF || bytes[at + 2] == (byte) 0x89)) ? 3 : 0;
	}

	/**
	 * Returns the end of the spaces that a value may have around and between its parts.
	 */
	public static int skipSpaces(byte[] bytes, int from, int to) {
		int at = from;
		while (at < to && bytes[at] <= ' ' && (bytes[at] >= 0 || wideSpace(bytes, at, to) > 0)) {
			at += Math.max(1, wideSpace(bytes, at, to));
		}
		return at;
	}

	/** Tells whether a range holds nothing but spaces and control characters. */
	public static boolean isBlank(byte[] bytes, int from, int to) {
		for (int at = from; at < to; at++) {
			if ((bytes[at] & 0xFF) > ' ') {
				return false;
			}
		}
		return true;
	}

}
