package dev.requestarena.json.internal.document;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Encodes and decodes the text on a tape. */
final class Chars {

	static final int MOST_BYTES = 3;

	private Chars() {
	}

	/** Returns where the bytes end. */
	static int encode(char[] chars, int from, int count, byte[] target, int at) {
		int seen = 0;
		for (int i = 0; i < count; i++) {
			char c = chars[from + i];
			seen |= c;
			target[at + i] = (byte) c;
		}
		return (seen < 0x80) ? at + count : encodeAny(chars, from, count, target, at);
	}

	private static int encodeAny(char[] chars, int from, int count, byte[] target, int start) {
		int at = start;
		for (int i = from; i < from + count; i++) {
			char c = chars[i];
			if (c < 0x80) {
				target[at++] = (byte) c;
				continue;
			}
			if (c < 0x800) {
				target[at++] = (byte) (0xC0 | (c >> 6));
			}
			else {
				target[at++] = (byte) (0xE0 | (c >> 12));
				target[at++] = (byte) (0x80 | ((c >> 6) & 0x3F));
			}
			target[at++] = (byte) (0x80 | (c & 0x3F));
		}
		return at;
	}

	static byte[] encode(String text) {
		byte[] bytes = new byte[MOST_BYTES * text.length()];
		return Arrays.copyOf(bytes, encode(text.toCharArray(), 0, text.length(), bytes, 0));
	}

	static boolean isContinuation(int unsignedByte) {
		return (unsignedByte & 0xC0) == 0x80;
	}

	static String decode(byte[] bytes) {
		int seen = 0;
		for (byte each : bytes) {
			seen |= each;
		}
		if (seen >= 0) {
			return new String(bytes, StandardCharsets.ISO_8859_1);
		}
		char[] chars = new char[bytes.length];
		int count = 0;
		for (int at = 0; at < bytes.length;) {
			int c = bytes[at++] & 0xFF;
			int more = (c < 0x80) ? 0 : (c < 0xE0) ? 1 : 2;
			for (c &= (more == 0) ? 0x7F : 0x3F >> more; more > 0; more--) {
				c = (c << 6) | (bytes[at++] & 0x3F);
			}
			chars[count++] = (char) c;
		}
		return new String(chars, 0, count);
	}

}
