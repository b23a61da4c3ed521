package dev.requestarena.allocator;

/**
 * The seeded hash of element types, which folds 128-bit products. It is not
 * cryptographic, but both factors of each product depend on the seed, so collisions
 * cannot be worked out without it.
 */
final class Hashing {

	/** 2^64 divided by the golden ratio. */
	private static final long GOLDEN = 0x9E3779B97F4A7C15L;

	private Hashing() {
	}

	static long ofLong(long value, long seed) {
		return finish(step(seed, value, seed), Long.BYTES);
	}

	static long step(long state, long word, long seed) {
		return fold(state ^ word, (Long.rotateLeft(seed, 29) ^ GOLDEN) | 1);
	}

	static long finish(long state, long length) {
		return fold(state + length, GOLDEN);
	}

	private static long fold(long left, long right) {
		return (left * right) ^ Math.unsignedMultiplyHigh(left, right);
	}

}
