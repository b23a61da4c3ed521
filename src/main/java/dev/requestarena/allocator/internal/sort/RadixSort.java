package dev.requestarena.allocator.internal.sort;

import java.util.Arrays;

import dev.requestarena.allocator.internal.array.PagedArray;

/**
 * Sorts numbers in place, by their leading bits. A range is split into buckets where it
 * lies until it is small, and then finished in two arrays of bounded size on the heap.
 */
public final class RadixSort {

	/** The two arrays then fit the second cache many times over. */
	static final int SMALL = 4096;

	private static final int SPLIT_BITS = 8;

	/** Fewer than this are left to an insertion sort. */
	private static final int TINY = 24;

	private final Numbers numbers;

	private final long[] keys;

	private final long[] spare;

	private final char[] counts;

	RadixSort(Numbers numbers, int size) {
		this.numbers = numbers;
		this.keys = new long[Math.min(size, SMALL)];
		this.spare = new long[this.keys.length];
		this.counts = new char[(int) PagedArray.powerOfTwo(this.keys.length + 1L)];
	}

	public static void sort(Numbers numbers, int from, int to) {
		new RadixSort(numbers, to - from).sort(from, to);
	}

	void sort(int from, int to) {
		if (to - from <= SMALL) {
			sortSmall(from, to - from);
			return;
		}
		long min = Long.MAX_VALUE;
		long max = Long.MIN_VALUE;
		for (long start = from; start < to; start += SMALL) {
			int count = load(start, to);
			for (int i = 0; i < count; i++) {
				min = Math.min(min, this.keys[i]);
				max = Math.max(max, this.keys[i]);
			}
		}
		if (min != max) {
			split(from, to, min, shiftFor(max - min, SPLIT_BITS));
		}
	}

	private int load(long from, int to) {
		int count = (int) Math.min(to - from, SMALL);
		this.numbers.copy(from, this.keys, count, true);
		return count;
	}

	private static int shiftFor(long range, int bits) {
		return Math.max(Long.SIZE - Long.numberOfLeadingZeros(range) - bits, 0);
	}

	private void split(int from, int to, long min, int shift) {
		int[] ends = new int[1 << SPLIT_BITS];
		for (long start = from; start < to; start += SMALL) {
			int count = load(start, to);
			for (int i = 0; i < count; i++) {
				ends[(int) ((this.keys[i] - min) >>> shift)]++;
			}
		}
		int[] next = new int[ends.length];
		for (int bucket = 0, at = from; bucket < ends.length; bucket++) {
			next[bucket] = at;
			at += ends[bucket];
			ends[bucket] = at;
		}
		distribute(next, ends, min, shift);
		for (int bucket = 0; bucket < ends.length && shift > 0; bucket++) {
			sort((bucket == 0) ? from : ends[bucket - 1], ends[bucket]);
		}
	}

	/**
	 * Swaps each number that is not yet placed into its bucket, and leaves the one that
	 * it displaces for a later sweep. No step waits for the last, as one would in a
	 * cycle.
	 */
	private void distribute(int[] next, int[] ends, long min, int shift) {
		for (boolean unfinished = true; unfinished;) {
			unfinished = false;
			for (int bucket = 0; bucket < ends.length; bucket++) {
				for (int index = next[bucket], end = ends[bucket]; index < end; index++) {
					long key = this.numbers.get(index);
					int place = next[(int) ((key - min) >>> shift)]++;
					this.numbers.set(index, this.numbers.get(place));
					this.numbers.set(place, key);
				}
				unfinished |= next[bucket] < ends[bucket];
			}
		}
	}

	private void sortSmall(int from, int count) {
		if (count > 1) {
			this.numbers.copy(from, this.keys, count, true);
			if (count > TINY) {
				scatter(0, count);
			}
			insertionSort(count);
			this.numbers.copy(from, this.keys, count, false);
		}
	}

	/** Deals a range into about a bucket for each key, and crowded ones again. */
	private void scatter(int from, int to) {
		long[] source = this.keys;
		long min = Long.MAX_VALUE;
		long max = Long.MIN_VALUE;
		for (int i = from; i < to; i++) {
			min = Math.min(min, source[i]);
			max = Math.max(max, source[i]);
		}
		int bits = Integer.SIZE - Integer.numberOfLeadingZeros(to - from);
		int shift = shiftFor(max - min, bits);
		int crowd = countBuckets(from, to, min, shift, 1 << bits);
		for (int i = from; i < to; i++) {
			this.spare[this.counts[(int) ((source[i] - min) >>> shift)]++] = source[i];
		}
		System.arraycopy(this.spare, 0, source, from, to - from);
		for (int start = from, end = from; crowd > TINY && shift > 0 && start < to; start = end) {
			while (end < to && (source[end] - min) >>> shift == (source[start] - min) >>> shift) {
				end++;
			}
			if (end - start > TINY) {
				scatter(start, end);
			}
		}
	}

	/** Leaves where each bucket starts, and returns the size of the largest. */
	private int countBuckets(int from, int to, long min, int shift, int buckets) {
		Arrays.fill(this.counts, 0, buckets, (char) 0);
		for (int i = from; i < to; i++) {
			this.counts[(int) ((this.keys[i] - min) >>> shift)]++;
		}
		int largest = 0;
		for (int bucket = 0, total = 0; bucket < buckets; bucket++) {
			int size = this.counts[bucket];
			this.counts[bucket] = (char) total;
			total += size;
			largest = Math.max(largest, size);
		}
		return largest;
	}

	private void insertionSort(int count) {
		long[] sorted = this.keys;
		for (int i = 1; i < count; i++) {
			long key = sorted[i];
			int at = i;
			for (; at > 0 && sorted[at - 1] > key; at--) {
				sorted[at] = sorted[at - 1];
			}
			sorted[at] = key;
		}
	}

}
