package dev.requestarena.service.table;

import dev.requestarena.container.FlatBytes;
import dev.requestarena.container.FlatRecords;

/**
 * Reads the rows of consecutive entries. They lie all over the arena, so the lengths of a
 * batch are read first, which lets the cache misses overlap.
 */
final class RowFetcher {

	static final int BATCH = 32;

	private final FlatRecords entries;

	private final FlatBytes rows;

	/** Words and references by turns. */
	private final long[] pairs = new long[2 * BATCH];

	private final int[] lengths = new int[BATCH];

	RowFetcher(Entries entries, FlatBytes rows) {
		this.entries = entries.entries;
		this.rows = rows;
	}

	void prepare(int from, int count) {
		this.entries.getAll(from, count, this.pairs);
		for (int i = 0; i < count; i++) {
			this.lengths[i] = this.rows.length(this.pairs[2 * i + 1]);
		}
	}

	void load(int indexInBatch, RowText into) {
		this.rows.copy(this.pairs[2 * indexInBatch + 1], into.reset(this.lengths[indexInBatch]), 0);
	}

	/** Notes a new word for an entry, which {@link #saveWords} writes. */
	void setWord(int indexInBatch, long word) {
		this.pairs[2 * indexInBatch] = word;
	}

	void saveWords(int from, int count) {
		this.entries.setAll(from, count, this.pairs);
	}

}
