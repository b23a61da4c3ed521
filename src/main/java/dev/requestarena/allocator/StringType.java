package dev.requestarena.allocator;

import java.nio.charset.StandardCharsets;

import dev.requestarena.allocator.internal.text.PackedBytes;
import dev.requestarena.allocator.internal.text.SeededHash;
import dev.requestarena.allocator.internal.text.Utf8;

/**
 * Strings as UTF-8. Each operation reads ASCII straight from the string, and encodes it
 * to an array only on meeting something else.
 */
final class StringType extends BinaryType<String> {

	StringType() {
		super(String.class);
	}

	@Override
	String wrap(byte[] contents) {
		return new String(contents, StandardCharsets.UTF_8);
	}

	/** The old constructor for bytes that need no decoding is small enough to inline. */
	@Override
	@SuppressWarnings("deprecation")
	String wrapShort(byte[] words, int length, long bits) {
		return ((bits & 0x8080808080808080L) == 0) ? new String(words, 0, 0, length)
				: new String(words, 0, length, StandardCharsets.UTF_8);
	}

	@Override
	void checkContents(byte[] bytes, int offset, int length) {
		Utf8.check(bytes, offset, length);
	}

	@Override
	int rank(int unsignedByte) {
		return Utf8.rankAsUtf16(unsignedByte);
	}

	@Override
	public void construct(Store store, long at, String text) {
		if (!((text.length() <= MAX_INLINE) ? writeShortAscii(store, at, text) : writeLongAscii(store, at, text))) {
			byte[] bytes = Utf8.encodeOrThrow(text);
			write(store, at, bytes, 0, bytes.length);
		}
	}

	private static boolean writeShortAscii(Store store, long at, String text) {
		long first = PackedBytes.ascii(text, 0);
		long second = PackedBytes.ascii(text, Long.BYTES);
		if ((first | second) == PackedBytes.NOT_ASCII) {
			return false;
		}
		writeInline(store, at, first, second, text.length());
		return true;
	}

	/** It looks before it allocates, as an arena cannot take a large block back. */
	private static boolean writeLongAscii(Store store, long at, String text) {
		int length = text.length();
		int seen = 0;
		for (int i = 0; i < length; i++) {
			seen |= text.charAt(i);
		}
		if (seen >= 0x80) {
			return false;
		}
		long block = allocateBlock(store, length);
		for (long done = 0; done < length; done += Long.BYTES) {
			PackedBytes.set(store.inner(), block + done, PackedBytes.ascii(text, (int) done));
		}
		writeReference(store, at, block, length);
		return true;
	}

	@Override
	public long hash(Object value, long seed) {
		return (value instanceof String text) ? SeededHash.ofText(text, seed) : seed;
	}

	@Override
	public boolean matches(Store store, long at, Object value) {
		return value instanceof String text && byteLength(store, at) >= text.length() && compare(store, at, text) == 0;
	}

	@Override
	public int compare(Store store, long at, String text) {
		int stored = byteLength(store, at);
		for (long done = 0; done < Math.min(stored, text.length()); done += Long.BYTES) {
			long left = word(store, at, stored, done);
			long right = PackedBytes.ascii(text, (int) done);
			if (right == PackedBytes.NOT_ASCII) {
				return compareEncoded(store, at, text);
			}
			if (left != right) {
				return compareWords(left, right);
			}
		}
		return Integer.compare(stored, text.length());
	}

	private int compareEncoded(Store store, long at, String text) {
		byte[] bytes = Utf8.encode(text);
		return (bytes != null) ? compareBytes(store, at, bytes, 0, bytes.length) : read(store, at).compareTo(text);
	}

}
