package dev.requestarena.service.table;

import dev.requestarena.container.FlatBytes;

/**
 * Reads the rows of consecutive entries. They lie all over the arena, so the lengths of a
 * batch are read first, which lets the cache misses overlap.
 */
final class RowFetcher {

	static final int BATCH = 32;

	private final Entries entries;

	private final FlatBytes rows;

	private final long[] references = new long[BATCH];

	private final int[] lengths = new int[BATCH];

	RowFetcher(Entries entries, FlatBytes rows) {
		this.entries = entries;
		this.rows = rows;
	}

	void prepare(int from, int count) {
		for (int i = 0; i < count; i++) {
			this.references[i] = this.entries.row(from + i);
			this.lengths[i] = this.rows.length(this.references[i]);
		}
	}

	void load(int indexInBatch, RowText into) {
		this.rows.copy(this.references[indexInBatch], into.reset(this.lengths[indexInBatch]), 0);
	}

}
