package dev.requestarena.memory;

/**
 * The size classes of a {@link ChunkPool}.
 */
final class ChunkSizes {

	static final int UNPOOLED = -1;

	/** Steps of 4 KB up to 64 KB, then eight to a doubling: a ninth wasted at most. */
	private static final SizeClasses LADDER = new SizeClasses(12, 3);

	/**
	 * A larger block is mapped for its one user, since another seldom wants that size.
	 */
	private static final long MAX_POOLED_BYTES = 8 * 1024 * 1024;

	static final int COUNT = LADDER.indexOf(MAX_POOLED_BYTES) + 1;

	private ChunkSizes() {
	}

	static int classOf(long bytes, long alignment) {
		return (bytes > MAX_POOLED_BYTES || alignment > PageResource.PAGE) ? UNPOOLED
				: LADDER.indexOf(PageResource.wholePages(bytes));
	}

	static long bytesOf(int sizeClass) {
		return LADDER.sizeOf(sizeClass);
	}

	/** Returns the memory that a block really takes. */
	static long footprint(int sizeClass, long bytes) {
		long size = (sizeClass != UNPOOLED) ? bytesOf(sizeClass) : PageResource.wholePages(bytes);
		return (size > 0) ? size : Long.MAX_VALUE;
	}

	/** Returns the largest size, perhaps zero, whose footprint is within a bound. */
	static long largestWithin(long bound) {
		long pages = bound & -PageResource.PAGE;
		if (pages == 0 || pages > MAX_POOLED_BYTES) {
			return pages;
		}
		int sizeClass = LADDER.indexOf(pages);
		return (bytesOf(sizeClass) == pages) ? pages : bytesOf(sizeClass - 1) & -PageResource.PAGE;
	}

}
