package dev.requestarena.allocator.internal.text;

import java.nio.charset.StandardCharsets;

import org.jspecify.annotations.Nullable;

/**
 * Strict UTF-8. The JDK's short cuts put a replacement in place of what is malformed,
 * which would make two different keys one.
 */
public final class Utf8 {

	private Utf8() {
	}

	/** Returns the encoding, or {@code null} if the text has an unpaired surrogate. */
	public static byte @Nullable [] encode(String text) {
		return (unpairedSurrogate(text) < 0) ? text.getBytes(StandardCharsets.UTF_8) : null;
	}

	public static byte[] encodeOrThrow(String text) {
		byte[] bytes = encode(text);
		if (bytes == null) {
			throw new IllegalArgumentException(
					"UTF-8 cannot hold the unpaired surrogate at index " + unpairedSurrogate(text) + " of the string");
		}
		return bytes;
	}

	private static int unpairedSurrogate(String text) {
		int index = 0;
		while (index < text.length()) {
			int codePoint = text.codePointAt(index);
			if (codePoint >= Character.MIN_SURROGATE && codePoint <= Character.MAX_SURROGATE) {
				return index;
			}
			index += Character.charCount(codePoint);
		}
		return -1;
	}

	public static void check(byte[] bytes, int offset, int length) {
		int end = offset + length;
		int at = offset;
		while (at < end) {
			boolean ascii = (PackedBytes.word(bytes, at, end) & 0x8080808080808080L) == 0;
			int step = ascii ? Math.min(Long.BYTES, end - at) : sequenceLength(bytes, at, end);
			if (step == 0) {
				throw new IllegalArgumentException("The bytes are not UTF-8 at index " + at);
			}
			at += step;
		}
	}

	/** Returns the length of the character that starts here, or 0 if none does. */
	private static int sequenceLength(byte[] bytes, int at, int end) {
		int length = Integer.numberOfLeadingZeros(~(bytes[at] << 24));
		if (length == 0) {
			return 1;
		}
		if (length == 1 || length > 4 || length > end - at) {
			return 0;
		}
		int codePoint = bytes[at] & (0x7F >> length);
		for (int i = 1; i < length; i++) {
			if ((bytes[at + i] & 0xC0) != 0x80) {
				return 0;
			}
			codePoint = (codePoint << 6) | (bytes[at + i] & 0x3F);
		}
		int shortest = (codePoint < 0x80) ? 1 : (codePoint < 0x800) ? 2 : (codePoint < 0x10000) ? 3 : 4;
		boolean surrogate = codePoint >= Character.MIN_SURROGATE && codePoint <= Character.MAX_SURROGATE;
		return (length == shortest && !surrogate && codePoint <= Character.MAX_CODE_POINT) ? length : 0;
	}

	/**
	 * Ranks the first byte in which two encodings differ, so that they sort as their
	 * strings do: there, surrogate pairs come before U+E000 to U+FFFF.
	 */
	public static int rankAsUtf16(int unsignedByte) {
		return (unsignedByte == 0xEE || unsignedByte == 0xEF) ? unsignedByte + 0x10 : unsignedByte;
	}

}
