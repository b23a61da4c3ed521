package dev.requestarena.allocator.internal.text;

import java.nio.charset.StandardCharsets;
import java.security.SecureRandom;
import java.util.concurrent.ThreadLocalRandom;

/**
 * The library's one hash, which folds 128-bit products. It is not cryptographic, but the
 * seed enters both factors of each product, so collisions cannot be worked out without
 * it.
 */
public final class SeededHash {

	/** 2^64 divided by the golden ratio. */
	private static final long GOLDEN = 0x9E3779B97F4A7C15L;

	/** The fraction of pi. */
	private static final long PI = 0x243F6A8885A308D3L;

	private static final long SECRET = new SecureRandom().nextLong();

	private SeededHash() {
	}

	/** Returns a seed that differs from table to table and from run to run. */
	public static long newSeed() {
		return ofLong(ThreadLocalRandom.current().nextLong(), SECRET);
	}

	public static long ofLong(long value, long seed) {
		return ofWords(value, 0, seed);
	}

	/** Two rounds, as one leaves patterns in the keys that make long runs in a table. */
	public static long ofWords(long first, long second, long seed) {
		return fold(step(first, second, seed, seed), GOLDEN);
	}

	public static long ofBytes(byte[] bytes, int offset, int length, long seed) {
		int end = offset + length;
		long state = seed;
		int at = offset;
		for (; end - at > PackedBytes.MAX_SHORT; at += 2 * Long.BYTES) {
			state = step(PackedBytes.word(bytes, at, end), PackedBytes.word(bytes, at + Long.BYTES, end), state, seed);
		}
		return finish(PackedBytes.word(bytes, at, end), PackedBytes.word(bytes, at + Long.BYTES, end), end - at, state,
				seed);
	}

	/** Hashes text as {@link #ofBytes} does its UTF-8. */
	public static long ofText(String text, long seed) {
		long state = seed;
		for (int at = 0;; at += 2 * Long.BYTES) {
			long first = PackedBytes.ascii(text, at);
			long second = PackedBytes.ascii(text, at + Long.BYTES);
			if ((first | second) == PackedBytes.NOT_ASCII) {
				byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
				return ofBytes(bytes, 0, bytes.length, seed);
			}
			if (text.length() - at <= PackedBytes.MAX_SHORT) {
				return finish(first, second, text.length() - at, state, seed);
			}
			state = step(first, second, state, seed);
		}
	}

	/** For a short string, this is {@link #ofWords} of the two words of its slot. */
	private static long finish(long first, long second, int length, long state, long seed) {
		return fold(step(first, PackedBytes.withLength(second, length), state, seed), GOLDEN);
	}

	private static long step(long first, long second, long state, long seed) {
		return fold(first ^ state ^ PI, second ^ Long.rotateLeft(seed, 29) ^ GOLDEN);
	}

	private static long fold(long left, long right) {
		return (left * right) ^ Math.multiplyHigh(left, right);
	}

}
