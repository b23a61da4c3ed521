package dev.requestarena.json.internal.scan;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;

import dev.requestarena.allocator.internal.text.PackedBytes;

/**
 * A string that is expected in the input, where two words are enough to recognise most.
 */
public final class Name {

	private static final int TWO_WORDS = 2 * Long.BYTES;

	/** With its quotes. */
	private final byte[] bytes;

	private final int length;

	private final long first;

	private final long second;

	private final long firstMask;

	private final long secondMask;

	public Name(String text) {
		boolean verbatim = true;
		for (int i = 0; i < text.length(); i++) {
			char each = text.charAt(i);
			verbatim &= each >= ' ' && each != '"' && each != '\\' && !Character.isSurrogate(each);
		}
		this.bytes = ('"' + text + '"').getBytes(StandardCharsets.UTF_8);
		this.length = this.bytes.length;
		// No input matches a bit that its mask leaves out.
		this.firstMask = verbatim ? mask(this.bytes.length) : 0;
		this.secondMask = mask(this.bytes.length - Long.BYTES);
		this.first = PackedBytes.word(this.bytes, 0, this.bytes.length);
		this.second = PackedBytes.word(this.bytes, Long.BYTES, this.bytes.length);
	}

	private static long mask(int count) {
		return (count >= Long.BYTES) ? -1 : (1L << (Math.max(count, 0) * Byte.SIZE)) - 1;
	}

	/**
	 * Passes this string if it is written plainly. A miss does not prove that it differs.
	 */
	public int passAt(JsonScanner in, int position) {
		int end = position + this.length;
		return ((in.word(position) & this.firstMask) == this.first
				&& (in.word(position + Long.BYTES) & this.secondMask) == this.second
				&& (this.length <= TWO_WORDS || restMatches(in, position, end))) ? end : JsonScanner.MISS;
	}

	/**
	 * Passes a comma, this name and a colon with no space between them, and sets
	 * {@link JsonScanner#after} to the value. Most members begin so.
	 */
	public boolean followsAt(JsonScanner in, int end) {
		int value = end + this.length + 2;
		if (end < 0 || value >= in.limit || in.at(end) != ',' || passAt(in, end + 1) < 0 || in.at(value - 1) != ':'
				|| in.at(value) <= ' ') {
			return false;
		}
		in.after = value;
		return true;
	}

	private boolean restMatches(JsonScanner in, int position, int end) {
		return end <= in.limit
				&& Arrays.equals(in.bytes, position + TWO_WORDS, end, this.bytes, TWO_WORDS, this.bytes.length);
	}

}
