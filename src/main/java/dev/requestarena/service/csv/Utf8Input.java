package dev.requestarena.service.csv;

import java.io.IOException;

import org.jspecify.annotations.Nullable;

/**
 * Checks UTF-8 in place. An undeclared file whose first byte beyond ASCII is not UTF-8
 * goes on as Windows-1252, however late that byte comes: the two agree on all before it.
 */
final class Utf8Input extends BulkInputStream {

	private static final int STRIDE = 4 * Long.BYTES;

	private final Upload upload;

	private final boolean declared;

	private boolean beyondAscii;

	private int lastTwo;

	private @Nullable WesternInput fallback;

	Utf8Input(Upload upload, boolean declared) {
		this.upload = upload;
		this.declared = declared;
	}

	@Override
	public int read(byte[] target, int offset, int length) throws IOException {
		if (this.fallback != null) {
			return this.fallback.read(target, offset, length);
		}
		int end = offset + this.upload.readNBytes(target, offset, length);
		if (end == offset) {
			return -1;
		}
		int valid = endOfValid(target, offset, end);
		this.upload.unread(target, valid, end);
		if (valid > offset) {
			this.lastTwo = (((valid - offset > 1) ? target[valid - 2] : this.lastTwo & 0xFF) << 8) | target[valid - 1];
			return valid - offset;
		}
		String found = "byte 0x%02X is not valid UTF-8".formatted(target[offset]);
		if (this.declared) {
			throw new UnreadableException(found + ", which the file is declared to be. "
					+ "Save it again as UTF-8, or give its real encoding as the charset parameter.");
		}
		if (this.beyondAscii) {
			throw new UnreadableException(found + ", though earlier text is. "
					+ "Save the file in one encoding, or name its encoding with the charset parameter.");
		}
		this.fallback = new WesternInput(this.upload, this.lastTwo);
		this.upload.charset = WesternInput.CHARSET;
		return this.fallback.read(target, offset, length);
	}

	private int endOfValid(byte[] bytes, int from, int to) {
		int at = skipAscii(bytes, this.beyondAscii ? from : skipAsciiWords(bytes, from, to), to);
		while (at < to) {
			int length = sequenceLength(bytes, at, to);
			if (length == 0) {
				break;
			}
			this.beyondAscii = true;
			at += length;
			if (at < to && bytes[at] >= 0) {
				at = skipAscii(bytes, at, to);
			}
		}
		return at;
	}

	/** Passes all of the whole words or none, in a loop that the JIT vectorises. */
	private static int skipAsciiWords(byte[] bytes, int from, int to) {
		int words = (to - from) / Long.BYTES;
		long all = 0;
		for (int i = 0; i < words; i++) {
			all |= Words.get(bytes, from + Long.BYTES * i);
		}
		return ((all & Words.TOP_BITS) == 0) ? from + Long.BYTES * words : from;
	}

	private static int skipAscii(byte[] bytes, int from, int to) {
		int at = from;
		while (at <= to - STRIDE && ((Words.get(bytes, at) | Words.get(bytes, at + 8) | Words.get(bytes, at + 16)
				| Words.get(bytes, at + 24)) & Words.TOP_BITS) == 0) {
			at += STRIDE;
		}
		for (; at < to; at += Long.BYTES) {
			long high = Words.get(bytes, at) & Words.TOP_BITS;
			if (high != 0) {
				return Math.min(to, at + Words.first(high));
			}
		}
		return to;
	}

	/** Returns the length of a character of several bytes, or 0 if none is there. */
	private static int sequenceLength(byte[] bytes, int at, int to) {
		int lead = bytes[at] & 0xFF;
		int length = (lead < 0xE0) ? 2 : (lead < 0xF0) ? 3 : 4;
		if (lead < 0xC2 || lead > 0xF4 || length > to - at) {
			return 0;
		}
		// These bounds rule out overlong forms, surrogates and what lies past U+10FFFF.
		int second = bytes[at + 1] & 0xFF;
		int lowest = (lead == 0xE0) ? 0xA0 : (lead == 0xF0) ? 0x90 : 0x80;
		int highest = (lead == 0xED) ? 0x9F : (lead == 0xF4) ? 0x8F : 0xBF;
		if (second < lowest || second > highest) {
			return 0;
		}
		for (int i = 2; i < length; i++) {
			if ((bytes[at + i] & 0xC0) != 0x80) {
				return 0;
			}
		}
		return length;
	}

}
