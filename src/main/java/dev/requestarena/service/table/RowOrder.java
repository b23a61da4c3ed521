package dev.requestarena.service.table;

import java.util.List;

import dev.requestarena.container.FlatBytes;

/**
 * Puts entries in the order of their rows, stably. They are sorted on the first word of
 * their keys, and each run of ties then on the next, so only ties are read again.
 */
final class RowOrder {

	/** Runs still tied here are merged instead, as each word costs a reading of a row. */
	private static final int MAX_DEPTH = 12;

	private final Entries entries;

	private final FlatBytes rows;

	private final RowText text;

	private final RowFetcher fetcher;

	private final KeyWords left;

	private final KeyWords right;

	/** Runs that start at this place or later need no order. */
	private final long limit;

	RowOrder(Entries entries, FlatBytes rows, RowText text, List<UsedColumn> keys, long limit) {
		this.entries = entries;
		this.rows = rows;
		this.text = text;
		this.fetcher = new RowFetcher(entries, rows);
		this.left = new KeyWords(keys);
		this.right = new KeyWords(keys);
		this.limit = limit;
	}

	void sort(int from, int to, int depth) {
		if (to - from < 2 || encode(from, this.left, depth + 2).count <= depth) {
			return;
		}
		if (depth == MAX_DEPTH) {
			this.entries.prepareToStage(to - from);
			mergeSort(from, to);
			return;
		}
		this.entries.setWord(from, this.left.words[depth]);
		boolean longer = this.left.count > depth + 1;
		for (int index = from + 1; index < to; index += RowFetcher.BATCH) {
			longer = setWords(index, Math.min(RowFetcher.BATCH, to - index), depth, longer);
		}
		this.entries.sort(from, to, 0);
		int start = from;
		while (longer && start < to && start < this.limit) {
			int end = this.entries.endOfRun(start, to);
			sort(start, end, depth + 1);
			start = end;
		}
	}

	/**
	 * Tells whether any key so far has a further word. If none has, no tie need be read
	 * again.
	 */
	private boolean setWords(int from, int count, int depth, boolean foundLonger) {
		boolean longer = foundLonger;
		this.fetcher.prepare(from, count);
		for (int i = 0; i < count; i++) {
			this.fetcher.load(i, this.text);
			this.left.encode(this.text, longer ? depth + 1 : depth + 2);
			longer |= this.left.count > depth + 1;
			this.fetcher.setWord(i, this.left.words[depth]);
		}
		this.fetcher.saveWords(from, count);
		return longer;
	}

	private KeyWords encode(int index, KeyWords into, int words) {
		this.text.load(this.rows, this.entries.row(index));
		into.encode(this.text, words);
		return into;
	}

	private KeyWords encode(int index, KeyWords into) {
		return encode(index, into, Integer.MAX_VALUE);
	}

	private void mergeSort(int from, int to) {
		if (to - from < 2) {
			return;
		}
		int middle = (from + to) >>> 1;
		mergeSort(from, middle);
		mergeSort(middle, to);
		if (encode(middle - 1, this.left).compareWith(encode(middle, this.right)) <= 0) {
			return;
		}
		encode(from, this.left);
		int first = from;
		int second = middle;
		for (int place = 0; place < to - from; place++) {
			if (second == to || (first < middle && this.left.compareWith(this.right) <= 0)) {
				this.entries.stage(first++, place);
				encode(Math.min(first, middle - 1), this.left);
			}
			else {
				this.entries.stage(second++, place);
				encode(Math.min(second, to - 1), this.right);
			}
		}
		this.entries.commit(from, to);
	}

}
