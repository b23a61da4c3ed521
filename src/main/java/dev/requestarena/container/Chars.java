package dev.requestarena.container;

import java.nio.charset.StandardCharsets;

/**
 * Text in a sequence of bytes. The sequence's tag is the shift from an index to its byte:
 * 0 for Latin-1, or 1 for UTF-16 with the low byte first.
 */
final class Chars {

	static final char MAX_NARROW = 0xFF;

	/** How many {@code char}s pass through the heap at a time. */
	static final int PIECE = 4096;

	private Chars() {
	}

	static int length(SequenceBody<Byte> text) {
		text.enter();
		return (int) (text.size >>> text.tag);
	}

	static boolean needsWide(CharSequence text, int start, int end) {
		int seen = 0;
		for (int i = start; i < end; i++) {
			seen |= text.charAt(i);
		}
		return seen > MAX_NARROW;
	}

	static char get(SequenceBody<Byte> text, long index) {
		return (char) ((text.tag == 0) ? byteAt(text, index)
				: byteAt(text, 2 * index) | (byteAt(text, 2 * index + 1) << Byte.SIZE));
	}

	private static int byteAt(SequenceBody<Byte> text, long index) {
		return text.store.getByte(text.slot(index)) & 0xFF;
	}

	static void set(SequenceBody<Byte> text, long index, char c) {
		text.store.setByte(text.slot(index << text.tag), (byte) c);
		if (text.tag != 0) {
			text.store.setByte(text.slot(2 * index + 1), (byte) (c >>> Byte.SIZE));
		}
	}

	/**
	 * Replaces some {@code char}s with room for others or, on failure, changes nothing.
	 */
	static void splice(SequenceBody<Byte> text, long index, long removed, long added, boolean wide) {
		long length = text.size >>> text.tag;
		long change = added - removed;
		Body.checkSize(length + change);
		if (wide && text.tag == 0) {
			text.reserve(2 * (length + Math.max(change, 0)));
			widen(text);
		}
		if (change > 0) {
			text.openGap(index << text.tag, change << text.tag);
		}
		else if (change < 0) {
			text.erase(index << text.tag, -change << text.tag);
		}
	}

	private static void widen(SequenceBody<Byte> text) {
		long length = text.size;
		text.tag = 1;
		text.openGap(length, length);
		for (long i = length - 1; i >= 0; i--) {
			set(text, i, (char) byteAt(text, i));
		}
	}

	/** Appends the bytes if they are all ASCII, and tells whether they were. */
	static boolean appendAscii(SequenceBody<Byte> text, byte[] bytes, int offset, int count) {
		int end = length(text);
		for (int i = 0; i < count; i++) {
			if (bytes[offset + i] < 0) {
				return false;
			}
		}
		splice(text, end, 0, count, false);
		int done = 0;
		while (done < count) {
			if (text.tag == 0) {
				int run = (int) Math.min(count - done, text.runFrom((long) end + done));
				text.store.setBytes(text.slot((long) end + done), bytes, offset + done, run);
				done += run;
			}
			else {
				set(text, (long) end + done, (char) bytes[offset + done]);
				done++;
			}
		}
		return true;
	}

	static String substring(SequenceBody<Byte> text, int start, int end) {
		if (text.tag != 0) {
			char[] chars = new char[end - start];
			for (int i = 0; i < chars.length; i++) {
				chars[i] = get(text, (long) start + i);
			}
			return new String(chars);
		}
		byte[] bytes = new byte[end - start];
		int done = 0;
		while (done < bytes.length) {
			int run = (int) Math.min(bytes.length - done, text.runFrom((long) start + done));
			text.store.getBytes(text.slot((long) start + done), bytes, done, run);
			done += run;
		}
		return new String(bytes, StandardCharsets.ISO_8859_1);
	}

}
