package dev.requestarena.service.csv;

/**
 * The places of the bytes that can shape a row, in a stretch of the buffer: delimiters,
 * quotes, and control characters up to CR. They are found a word at a time, with no
 * branch that depends on the length of a cell.
 */
final class MarkIndex {

	static final int STRETCH = 4 * 1024;

	private static final int BLOCK = Long.SIZE;

	/** A row can pass this many marks after the last before it sees that it has. */
	private static final int SENTINELS = 4;

	/** Gathers the top bits of a word's bytes in its top byte. */
	private static final long GATHER = 0x0002040810204081L;

	private final long delimiters;

	/** In order. The last real one is followed by the place of the buffer's zero byte. */
	final int[] places = new int[STRETCH + BLOCK];

	int count;

	/** The stretch that is indexed. */
	int from;

	int to;

	MarkIndex(char delimiter) {
		this.delimiters = Words.repeat(delimiter);
	}

	void build(byte[] bytes, int start, int limit) {
		int end = Math.min(limit, start + STRETCH);
		int found = 0;
		for (int block = start; block < end; block += BLOCK) {
			found = append(block, marksOfBlock(bytes, block), found);
		}
		while (found > 0 && this.places[found - 1] >= end) {
			found--;
		}
		for (int i = 0; i < SENTINELS; i++) {
			this.places[found + i] = limit;
		}
		this.count = found;
		this.from = start;
		this.to = end;
	}

	private long marksOfBlock(byte[] bytes, int block) {
		long marks = 0;
		for (int i = 0; i < BLOCK; i += Long.BYTES) {
			long word = Words.get(bytes, block + i);
			long low = word & Words.LOW_BITS;
			long ordinary = ((low ^ this.delimiters) + Words.LOW_BITS) & ((low ^ Words.repeat('"')) + Words.LOW_BITS)
					& (low + Words.repeat(0x7F - '\r'));
			marks |= (((~(ordinary | word) & Words.TOP_BITS) * GATHER) >>> 56) << i;
		}
		return marks;
	}

	/** Writes twelve places at a time, so that the loop's end is easy to predict. */
	private int append(int block, long marks, int found) {
		int[] out = this.places;
		int total = found + Long.bitCount(marks);
		long rest = marks;
		int at = found;
		do {
			for (int i = 0; i < 12; i++) {
				out[at + i] = block + Long.numberOfTrailingZeros(rest);
				rest &= rest - 1;
			}
			at += 12;
		}
		while (rest != 0);
		return total;
	}

}
