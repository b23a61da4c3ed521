package dev.requestarena.container;

import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.security.SecureRandom;
import java.util.concurrent.ThreadLocalRandom;

/**
 * A seeded hash of byte strings. It is not cryptographic, but a secret enters both
 * factors of every product, so keys cannot be made to collide without knowing it.
 */
record FlatHash(long left, long right) {

	static final ValueLayout.OfLong WORD = ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

	private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

	/** 2^64 divided by the golden ratio. */
	private static final long GOLDEN = 0x9E3779B97F4A7C15L;

	private static final FlatHash SECRET = new FlatHash(new SecureRandom().nextLong(), new SecureRandom().nextLong());

	/** Returns a hash that differs from table to table and from run to run. */
	static FlatHash random() {
		long salt = ThreadLocalRandom.current().nextLong();
		return new FlatHash(SECRET.of(salt, 1), SECRET.of(salt, 2));
	}

	static long word(byte[] bytes, int at) {
		return (long) WORDS.get(bytes, at);
	}

	long of(long first, long second) {
		return fold(fold(first ^ this.left, second ^ this.right), GOLDEN);
	}

	/** Hashes sixteen bytes or more. */
	long of(byte[] bytes, int from, int to) {
		long state = fold(this.left + to - from, this.right);
		int last = to - 2 * Long.BYTES;
		for (int at = from; at < last; at += 2 * Long.BYTES) {
			state = fold(word(bytes, at) ^ this.left, word(bytes, at + Long.BYTES) ^ state);
		}
		return of(word(bytes, last), word(bytes, last + Long.BYTES) ^ state);
	}

	private static long fold(long left, long right) {
		return (left * right) ^ Math.multiplyHigh(left, right);
	}

}
