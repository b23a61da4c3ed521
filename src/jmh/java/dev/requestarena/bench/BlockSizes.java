package dev.requestarena.bench;

import java.util.Arrays;

/**
 * The blocks of one request. Each contender writes a block's number to its first word and
 * its size to its last, keeps it, and at the end adds up what it reads back.
 */
public final class BlockSizes {

	private BlockSizes() {
	}

	/** Sizes from 16 to 256, from a generator that the C++ peer repeats. */
	static int[] of(int blocks) {
		int[] sizes = new int[blocks];
		long state = 1;
		for (int i = 0; i < blocks; i++) {
			state = state * 6364136223846793005L + 1442695040888963407L;
			sizes[i] = 16 + (int) ((state >>> 33) % 241);
		}
		return sizes;
	}

	public static long checksum(int blocks) {
		return Arrays.stream(of(blocks)).asLongStream().sum() + (long) blocks * (blocks - 1) / 2;
	}

}
