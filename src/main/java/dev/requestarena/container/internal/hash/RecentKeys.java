package dev.requestarena.container.internal.hash;

import dev.requestarena.allocator.internal.text.SeededHash;

/**
 * The numbers of a few short keys, on the heap, by a hash of one multiplication. A key
 * that loses its place to another is only looked for in the table again.
 */
final class RecentKeys {

	/** With more keys than this, too many would share a place. */
	static final int MOST = 48;

	private static final int BITS = 9;

	private final long multiplier = SeededHash.newSeed() | 1;

	/** For each place a key's two words, and its number plus one. */
	private final long[] places = new long[3 << BITS];

	private int placeOf(long first, long second) {
		return 3 * (int) (((first ^ Long.rotateLeft(second, 29)) * this.multiplier) >>> (Long.SIZE - BITS));
	}

	/** Returns a key's number, or -1. */
	int find(long first, long second) {
		int at = placeOf(first, second);
		return ((this.places[at] ^ first) | (this.places[at + 1] ^ second)) == 0 ? (int) this.places[at + 2] - 1 : -1;
	}

	void put(long first, long second, int number) {
		int at = placeOf(first, second);
		this.places[at] = first;
		this.places[at + 1] = second;
		this.places[at + 2] = number + 1L;
	}

}
