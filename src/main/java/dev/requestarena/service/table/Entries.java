package dev.requestarena.service.table;

import java.util.Arrays;

import dev.requestarena.container.FlatRecords;

/**
 * Pairs of a word and a row's reference, with a stable radix sort by the word. Each pass
 * splits a range on the highest bits in which its words differ, and a range that fits the
 * nearest cache is finished in heap arrays.
 */
final class Entries {

	private static final int WORD = 0;

	private static final int ROW = 1;

	/** More buckets than this would write to more lines than the cache holds. */
	private static final int MAX_BITS = 10;

	private static final int NEAR = 512;

	private static final int TINY = 12;

	final FlatRecords entries;

	private final FlatRecords spare;

	private final int[] buckets = new int[1 << MAX_BITS];

	/** For each level of the sort, the ends of the buckets that it is working through. */
	private final int[][] ends = new int[Math.ceilDiv(Long.SIZE, MAX_BITS)][0];

	/** Words and references by turns. */
	private final long[] near = new long[2 * NEAR];

	private final long[] nearSpare = new long[2 * NEAR];

	Entries(Workspace space) {
		this.entries = space.make((allocator) -> new FlatRecords(2, allocator));
		this.spare = space.make((allocator) -> new FlatRecords(2, allocator));
	}

	int size() {
		return this.entries.size();
	}

	void add(long word, long row) {
		int index = this.entries.add();
		this.entries.set(index, ROW, row);
		if (word != 0) {
			setWord(index, word);
		}
	}

	long word(int index) {
		return this.entries.get(index, WORD);
	}

	void setWord(int index, long word) {
		this.entries.set(index, WORD, word);
	}

	long row(int index) {
		return this.entries.get(index, ROW);
	}

	/** Returns the end of the run of equal words. */
	int endOfRun(int from, int to) {
		long first = word(from);
		int end = from + 1;
		while (end < to && word(end) == first) {
			end++;
		}
		return end;
	}

	/** Copies an entry to a place among the spares, which {@link #commit} copies back. */
	void stage(int index, int place) {
		this.spare.set(place, WORD, word(index));
		this.spare.set(place, ROW, row(index));
	}

	void prepareToStage(int count) {
		this.spare.growTo(count);
	}

	void commit(int from, int to) {
		for (int start = from; start < to; start += NEAR) {
			int count = Math.min(NEAR, to - start);
			this.spare.getAll(start - from, count, this.near);
			this.entries.setAll(start, count, this.near);
		}
	}

	/** Sorts a range; the level of a whole sort is 0. */
	void sort(int from, int to, int level) {
		if (to - from <= NEAR) {
			load(from, to);
			sortNear(0, to - from);
			this.entries.setAll(from, to - from, this.near);
			return;
		}
		long differences = differences(from, to);
		if (differences == 0) {
			return;
		}
		int shift = shiftFor(differences, MAX_BITS);
		countBuckets(from, to, shift);
		scatter(from, to, shift);
		commit(from, to);
		if (shift > 0) {
			this.ends[level] = (this.ends[level].length > 0) ? this.ends[level] : new int[this.buckets.length];
			System.arraycopy(this.buckets, 0, this.ends[level], 0, this.buckets.length);
			int start = from;
			for (int end : this.ends[level]) {
				if (from + end - start > 1) {
					sort(start, from + end, level + 1);
				}
				start = from + end;
			}
		}
	}

	private static int shiftFor(long differences, int bits) {
		return Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(differences) - bits);
	}

	private long differences(int from, int to) {
		long first = word(from);
		long differences = 0;
		for (int start = from; start < to; start += NEAR) {
			for (int i = 0, count = load(start, to); i < count; i++) {
				differences |= this.near[2 * i] ^ first;
			}
		}
		return differences;
	}

	private void countBuckets(int from, int to, int shift) {
		Arrays.fill(this.buckets, 0);
		for (int start = from; start < to; start += NEAR) {
			for (int i = 0, count = load(start, to); i < count; i++) {
				this.buckets[(int) (this.near[2 * i] >>> shift) & ((1 << MAX_BITS) - 1)]++;
			}
		}
		countsToStarts(1 << MAX_BITS);
	}

	private void countsToStarts(int count) {
		int total = 0;
		for (int bucket = 0; bucket < count; bucket++) {
			int size = this.buckets[bucket];
			this.buckets[bucket] = total;
			total += size;
		}
	}

	private void scatter(int from, int to, int shift) {
		prepareToStage(to - from);
		for (int start = from; start < to; start += NEAR) {
			for (int i = 0, count = load(start, to); i < count; i++) {
				int place = this.buckets[(int) (this.near[2 * i] >>> shift) & ((1 << MAX_BITS) - 1)]++;
				this.spare.set(place, WORD, this.near[2 * i]);
				this.spare.set(place, ROW, this.near[2 * i + 1]);
			}
		}
	}

	/** Reads as many of the entries as {@link #near} holds, and returns their number. */
	private int load(int from, int to) {
		int count = Math.min(NEAR, to - from);
		this.entries.getAll(from, count, this.near);
		return count;
	}

	private void sortNear(int from, int to) {
		if (to - from > TINY) {
			splitNear(from, to);
		}
		// All that is left out of order lies within tiny runs.
		long[] pairs = this.near;
		for (int index = 2 * from + 2; index < 2 * to; index += 2) {
			long word = pairs[index];
			long row = pairs[index + 1];
			int at = index;
			for (; at > 2 * from && Long.compareUnsigned(pairs[at - 2], word) > 0; at -= 2) {
				pairs[at] = pairs[at - 2];
				pairs[at + 1] = pairs[at - 1];
			}
			pairs[at] = word;
			pairs[at + 1] = row;
		}
	}

	private void splitNear(int from, int to) {
		long[] pairs = this.near;
		long differences = 0;
		for (int index = from; index < to; index++) {
			differences |= pairs[2 * index] ^ pairs[2 * from];
		}
		if (differences == 0) {
			return;
		}
		int bits = Math.min(MAX_BITS, Integer.SIZE - Integer.numberOfLeadingZeros(to - from));
		int shift = shiftFor(differences, bits);
		scatterNear(from, to, shift, (1 << bits) - 1);
		int index = from;
		while (index + TINY < to) {
			long bucket = pairs[2 * index] >>> shift;
			int end = index + 1;
			if (pairs[2 * (index + TINY)] >>> shift == bucket) {
				while (end < to && pairs[2 * end] >>> shift == bucket) {
					end++;
				}
				splitNear(index, end);
			}
			index = end;
		}
	}

	private void scatterNear(int from, int to, int shift, int mask) {
		long[] pairs = this.near;
		Arrays.fill(this.buckets, 0, mask + 1, 0);
		for (int index = from; index < to; index++) {
			this.buckets[(int) (pairs[2 * index] >>> shift) & mask]++;
		}
		countsToStarts(mask + 1);
		for (int index = from; index < to; index++) {
			int place = this.buckets[(int) (pairs[2 * index] >>> shift) & mask]++;
			this.nearSpare[2 * place] = pairs[2 * index];
			this.nearSpare[2 * place + 1] = pairs[2 * index + 1];
		}
		System.arraycopy(this.nearSpare, 0, pairs, 2 * from, 2 * (to - from));
	}

}
