package dev.requestarena.allocator.internal.sort;

import java.util.function.LongUnaryOperator;

import dev.requestarena.allocator.ElementTypes;

/**
 * A stable sort by a number in each slot. It sorts words that have the number's leading
 * bits above the element's index, and then those that tie by the bits that were left out.
 */
final class KeySort {

	private final Numbers words;

	private final LongUnaryOperator keys;

	private final RadixSort radix;

	private final int indexBits;

	private KeySort(Numbers words, int size, LongUnaryOperator keys) {
		this.words = words;
		this.keys = keys;
		this.radix = new RadixSort(words, size);
		this.indexBits = Integer.SIZE - Integer.numberOfLeadingZeros(size);
	}

	/** Sorts by the key that a function gives for each slot. */
	static void sort(Sortable row, LongUnaryOperator keyOfSlot) {
		try (Numbers words = Numbers.scratch(row.store(), ElementTypes.LONG, row.size())) {
			for (int index = 0; index < row.size(); index++) {
				words.set(index, index);
			}
			new KeySort(words, row.size(), (index) -> keyOfSlot.applyAsLong(row.slot(index))).order(0, row.size());
			invert(words, row.size());
			Permutation.apply(row, words);
		}
	}

	/** Turns each place's index into each index's place, in the words' upper halves. */
	private static void invert(Numbers words, int size) {
		for (long place = 0; place < size; place++) {
			long index = (int) words.get(place);
			words.set(index, words.get(index) | (place << Integer.SIZE));
		}
		for (long index = 0; index < size; index++) {
			words.set(index, words.get(index) >>> Integer.SIZE);
		}
	}

	/** Puts a range of indexes, which are ascending, in the order of their keys. */
	private void order(int from, int to) {
		long min = Long.MAX_VALUE;
		long max = Long.MIN_VALUE;
		for (int i = from; i < to; i++) {
			long key = this.keys.applyAsLong(this.words.get(i));
			min = Math.min(min, key);
			max = Math.max(max, key);
		}
		int dropped = Math.max(this.indexBits + 1 - Long.numberOfLeadingZeros(max - min), 0);
		for (int i = from; i < to; i++) {
			long index = this.words.get(i);
			this.words.set(i, (((this.keys.applyAsLong(index) - min) >>> dropped) << this.indexBits) | index);
		}
		this.radix.sort(from, to);
		int start = from;
		long prefix = -1;
		for (int i = from; i <= to; i++) {
			long word = (i < to) ? this.words.get(i) : -1;
			if (word >> this.indexBits != prefix) {
				if (dropped > 0 && i - start > 1) {
					order(start, i);
				}
				start = i;
				prefix = word >> this.indexBits;
			}
			if (i < to) {
				this.words.set(i, word & ((1L << this.indexBits) - 1));
			}
		}
	}

}
