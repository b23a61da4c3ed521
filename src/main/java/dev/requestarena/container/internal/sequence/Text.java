package dev.requestarena.container.internal.sequence;

import java.nio.charset.StandardCharsets;

import dev.requestarena.allocator.internal.text.PackedBytes;
import dev.requestarena.allocator.internal.text.SeededHash;
import dev.requestarena.container.internal.core.Contents;

/**
 * Text in a sequence of bytes. The sequence's tag is the shift from an index to its byte:
 * 0 for Latin-1, or 1 for UTF-16 with the low byte first.
 */
public final class Text {

	public static final char MAX_NARROW = 0xFF;

	/** How many {@code char}s pass through the heap at a time. */
	public static final int PIECE = 4096;

	private Text() {
	}

	public static int length(RingSequence<Byte> text) {
		text.enter();
		return (int) (text.size >>> text.tag);
	}

	public static boolean needsWide(CharSequence text, int start, int end) {
		int seen = 0;
		for (int i = start; i < end; i++) {
			seen |= text.charAt(i);
		}
		return seen > MAX_NARROW;
	}

	public static char get(RingSequence<Byte> text, long index) {
		return (char) ((text.tag == 0) ? byteAt(text, index)
				: byteAt(text, 2 * index) | (byteAt(text, 2 * index + 1) << Byte.SIZE));
	}

	private static int byteAt(RingSequence<Byte> text, long index) {
		return text.store.getByte(text.slot(index)) & 0xFF;
	}

	public static void set(RingSequence<Byte> text, long index, char c) {
		text.store.setByte(text.slot(index << text.tag), (byte) c);
		if (text.tag != 0) {
			text.store.setByte(text.slot(2 * index + 1), (byte) (c >>> Byte.SIZE));
		}
	}

	/**
	 * Replaces some {@code char}s with room for others or, on failure, changes nothing.
	 */
	public static void splice(RingSequence<Byte> text, long index, long removed, long added, boolean wide) {
		long length = text.size >>> text.tag;
		long change = added - removed;
		Contents.checkSize(length + change);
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

	private static void widen(RingSequence<Byte> text) {
		long length = text.size;
		text.tag = 1;
		text.openGap(length, length);
		for (long i = length - 1; i >= 0; i--) {
			set(text, i, (char) byteAt(text, i));
		}
	}

	/** Appends a string, a word at a time for as long as it is ASCII. */
	public static void append(RingSequence<Byte> text, String string) {
		int length = string.length();
		// Whole words are written, so the last may reach past the text.
		if (hasRoom(text, length + 2L * Long.BYTES) && writeAscii(text.window, text.size, string)) {
			text.grewInWindow(length);
		}
		else {
			replace(text, length(text), 0, string, 0, length);
			showEnd(text);
		}
	}

	private static boolean hasRoom(RingSequence<Byte> text, long bytes) {
		return text.window.to - text.size >= bytes;
	}

	/** A window on text is only ever at its end, and only on Latin-1. */
	private static void showEnd(RingSequence<Byte> text) {
		if (text.tag == 0 && text.size < text.capacity()) {
			text.moveWindow(text.size);
		}
	}

	private static boolean writeAscii(Window window, long at, String string) {
		int done = 0;
		do {
			long word = PackedBytes.ascii(string, done);
			if (word == PackedBytes.NOT_ASCII) {
				return false;
			}
			window.setLong(at + done, PackedBytes.inMemoryOrder(word));
			done += Long.BYTES;
		}
		while (done < string.length());
		return true;
	}

	public static void append(RingSequence<Byte> text, char c) {
		if (c <= MAX_NARROW && hasRoom(text, 1)) {
			text.window.setByte(text.size, (byte) c);
			text.grewInWindow(1);
		}
		else {
			appendOutsideWindow(text, c);
		}
	}

	private static void appendOutsideWindow(RingSequence<Byte> text, char c) {
		int index = length(text);
		splice(text, index, 0, 1, c > MAX_NARROW);
		set(text, index, c);
		showEnd(text);
	}

	/** Replaces some {@code char}s with part of a source that nothing here can change. */
	@SuppressWarnings("deprecation")
	public static void replace(RingSequence<Byte> text, int index, int removed, CharSequence source, int start,
			int end) {
		splice(text, index, removed, end - start, needsWide(source, start, end));
		if (text.tag != 0 || end - start <= Long.BYTES / 2 || !(source instanceof String string)) {
			for (int i = start; i < end; i++) {
				set(text, (long) index + i - start, source.charAt(i));
			}
			return;
		}
		byte[] piece = new byte[Math.min(end - start, PIECE)];
		for (int done = start; done < end;) {
			long at = (long) index + done - start;
			int run = (int) Math.min(Math.min(end - done, piece.length), text.runFrom(at));
			// This takes the low byte of each char, which for Latin-1 is all of it.
			string.getBytes(done, done + run, piece, 0);
			text.store.setBytes(text.slot(at), piece, 0, run);
			done += run;
		}
	}

	static long hash(CharSequence text, long seed) {
		int length = text.length();
		long hash = seed;
		for (long start = 0; start < length; start += 4) {
			long word = 0;
			for (long at = start; at < Math.min(start + 4, length); at++) {
				word = (word << Character.SIZE) | text.charAt((int) at);
			}
			hash = SeededHash.ofWords(hash, word, seed);
		}
		return SeededHash.ofWords(hash, length, seed);
	}

	/** Appends the bytes if they are all ASCII, and tells whether they were. */
	public static boolean appendAscii(RingSequence<Byte> text, byte[] bytes, int offset, int count) {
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

	public static String substring(RingSequence<Byte> text, int start, int end) {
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
