package dev.requestarena.allocator.internal.store;

/**
 * The freed blocks of a store, in one list for each size class. A block holds the
 * reference of the next.
 */
final class FreeBlocks {

	/** The size of the largest class. */
	static final int MAX_BYTES = 64 * 1024;

	/** Steps of 8 bytes up to here, then eight to a doubling: a ninth wasted at most. */
	private static final int LINEAR_BYTES = 128;

	private static final int CLASSES = classOf(MAX_BYTES) + 1;

	private final long[] heads = new long[CLASSES];

	static int classOf(long bytes) {
		int last = (int) Math.max(bytes - 1, 0);
		if (last < LINEAR_BYTES) {
			return last >>> 3;
		}
		int shift = 28 - Integer.numberOfLeadingZeros(last);
		return 8 * (shift - 3) + (last >>> shift);
	}

	static int bytesOf(int sizeClass) {
		return (sizeClass < 16) ? 8 * (sizeClass + 1) : (9 + sizeClass % 8) << (sizeClass / 8 + 2);
	}

	/** Returns a block of the class, or 0. */
	long take(PageTable pages, int sizeClass) {
		long block = this.heads[sizeClass];
		if (block != 0) {
			this.heads[sizeClass] = pages.getLong(block);
		}
		return block;
	}

	void add(PageTable pages, int sizeClass, long block) {
		pages.setLong(block, this.heads[sizeClass]);
		this.heads[sizeClass] = block;
	}

	/** Files a range of any size, cut into the largest blocks that fit. */
	void addRange(PageTable pages, long start, long end) {
		long block = start;
		while (block < end) {
			// A word goes by itself where that aligns the rest.
			int sizeClass = ((block & Long.BYTES) != 0) ? 0 : classOf(Math.min(end - block, MAX_BYTES));
			if (bytesOf(sizeClass) > end - block) {
				sizeClass--;
			}
			add(pages, sizeClass, block);
			block += bytesOf(sizeClass);
		}
	}

	/** Returns the largest class above the given one that has a block, or -1. */
	int largestAbove(int sizeClass) {
		for (int larger = CLASSES - 1; larger > sizeClass; larger--) {
			if (this.heads[larger] != 0) {
				return larger;
			}
		}
		return -1;
	}

}
