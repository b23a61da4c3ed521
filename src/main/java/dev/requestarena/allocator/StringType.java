package dev.requestarena.allocator;

import java.nio.charset.StandardCharsets;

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
		long first = Words.of(text, 0);
		long second = Words.of(text, Long.BYTES);
		if ((first | second) == Words.NOT_ASCII) {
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
			Words.set(store.inner(), block + done, Words.of(text, (int) done));
		}
		writeReference(store, at, block, length);
		return true;
	}

	@Override
	public long hash(Object value, long seed) {
		if (!(value instanceof String text)) {
			return seed;
		}
		long state = seed;
		for (long done = 0; done < text.length(); done += Long.BYTES) {
			long word = Words.of(text, (int) done);
			if (word == Words.NOT_ASCII) {
				byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
				return hashBytes(bytes, 0, bytes.length, seed);
			}
			state = Hashing.step(state, word, seed);
		}
		return Hashing.finish(state, text.length());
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
			long right = Words.of(text, (int) done);
			if (right == Words.NOT_ASCII) {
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
