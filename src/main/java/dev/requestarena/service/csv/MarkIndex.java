package dev.requestarena.service.csv;

/**
 * The places of the bytes that can shape a row, in a stretch of the buffer. These marks
 * are the delimiters and the stops: quotes, and control characters up to CR. They are
 * found a word at a time, with no branch that depends on the length of a cell.
 */
final class MarkIndex {

	private static final int STRETCH = 4 * 1024;

	private static final int BLOCK = Long.SIZE;

	/** The room that an index needs. */
	static final int PLACES = STRETCH + BLOCK;

	/** A row can pass this many marks after the last before it sees that it has. */
	private static final int SENTINELS = 4;

	/** Gathers the top bits of a word's bytes in its top byte. */
	private static final long GATHER = 0x0002040810204081L;

	private static final long LOW_HALF = 0xFFFFFFFFL;

	private final long delimiters;

	/**
	 * For each word, a bit for each of its marks, and 32 higher for each of its stops.
	 */
	private final long[] flags = new long[STRETCH / Long.BYTES];

	/**
	 * The place before the stretch, then the marks, then the place of the buffer's zero
	 * byte a few times.
	 */
	final int[] places;

	/** The index in {@link #places} of each stop. */
	final char[] stops = new char[PLACES];

	/** The index in {@link #places} after the last mark. */
	int count;

	int stopCount;

	/** The stretch that is indexed. */
	int from;

	int to;

	MarkIndex(char delimiter, int[] places) {
		this.delimiters = Words.repeat(delimiter);
		this.places = places;
	}

	/** Listing the stops can be left out where most rows have quotes. */
	void build(byte[] bytes, int start, int limit, boolean withStops) {
		this.from = start;
		this.to = Math.min(limit, start + STRETCH);
		int words = Math.ceilDiv(this.to - start, BLOCK) * (BLOCK / Long.BYTES);
		classify(bytes, start, words, this.delimiters, this.flags);
		this.places[0] = start - 1;
		collect(start, words, withStops ? -1 : 0);
		while (this.places[this.count - 1] >= this.to) {
			this.count--;
		}
		while (this.stopCount > 0 && this.stops[this.stopCount - 1] >= this.count) {
			this.stopCount--;
		}
		for (int i = 0; i < SENTINELS; i++) {
			this.places[this.count + i] = limit;
		}
	}

	/** The JIT turns this loop into vector instructions, as long as it stays so plain. */
	private static void classify(byte[] bytes, int start, int words, long delimiters, long[] flags) {
		for (int i = 0; i < words; i++) {
			long word = Words.get(bytes, start + Long.BYTES * i);
			long low = word & Words.LOW_BITS;
			long notDelimiter = ((low ^ delimiters) + Words.LOW_BITS) | word;
			long notStop = (((low ^ Words.repeat('"')) + Words.LOW_BITS) & (low + Words.repeat(0x7F - '\r'))) | word;
			long marks = ((notDelimiter & notStop) & Words.TOP_BITS) ^ Words.TOP_BITS;
			long stops = ((notStop & Words.TOP_BITS) ^ Words.TOP_BITS) & notDelimiter;
			flags[i] = ((marks * GATHER) >>> 56) | (((stops * GATHER) >>> 56) << 32);
		}
	}

	private void collect(int start, int words, long wantedStops) {
		int found = 1;
		int stopsFound = 0;
		for (int word = 0; word < words; word += BLOCK / Long.BYTES) {
			long first = join(word);
			long second = join(word + 4);
			long marks = (first & LOW_HALF) | (second << 32);
			long blockStops = ((first >>> 32) | (second & ~LOW_HALF)) & wantedStops;
			appendStops(blockStops, marks, found, stopsFound);
			appendMarks(start + Long.BYTES * word, marks, found);
			stopsFound += Long.bitCount(blockStops);
			found += Long.bitCount(marks);
		}
		this.count = found;
		this.stopCount = stopsFound;
	}

	private long join(int word) {
		return this.flags[word] | (this.flags[word + 1] << 8) | (this.flags[word + 2] << 16)
				| (this.flags[word + 3] << 24);
	}

	/** Writes more than there may be, so that the loop's end is easy to predict. */
	private void appendMarks(int block, long marks, int found) {
		long rest = appendFive(block, appendFive(block, marks, found), found + 5);
		int at = found + 10;
		while (rest != 0) {
			rest = appendFive(block, appendFive(block, appendFive(block, rest, at), at + 5), at + 10);
			at += 15;
		}
	}

	private long appendFive(int block, long marks, int at) {
		long rest = appendOne(block, appendOne(block, marks, at), at + 1);
		return appendOne(block, appendOne(block, appendOne(block, rest, at + 2), at + 3), at + 4);
	}

	private long appendOne(int block, long marks, int at) {
		this.places[at] = block + Long.numberOfTrailingZeros(marks);
		return marks & (marks - 1);
	}

	private void appendStops(long blockStops, long marks, int found, int stopsFound) {
		long rest = appendTwoStops(blockStops, marks, found, stopsFound);
		for (int at = stopsFound + 2; rest != 0; at += 4) {
			rest = appendTwoStops(appendTwoStops(rest, marks, found, at), marks, found, at + 2);
		}
	}

	private long appendTwoStops(long blockStops, long marks, int found, int at) {
		long second = blockStops & (blockStops - 1);
		this.stops[at] = (char) (found + Long.bitCount(marks & (blockStops - 1) & ~blockStops));
		this.stops[at + 1] = (char) (found + Long.bitCount(marks & (second - 1) & ~second));
		return second & (second - 1);
	}

}
