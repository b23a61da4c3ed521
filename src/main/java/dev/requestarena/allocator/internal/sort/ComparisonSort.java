package dev.requestarena.allocator.internal.sort;

import java.util.Comparator;
import java.util.function.LongFunction;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.ElementTypes;

/**
 * A stable sort by a comparator. It reads a run of elements to the heap at a time, sorts
 * that, and then merges the runs with only their heads on the heap, so an element is read
 * twice and not at each comparison. No element moves until the order is known.
 */
final class ComparisonSort<E extends @Nullable Object> {

	private static final int USUAL_RUN = 1024;

	private static final int INSERTION = 8;

	private final Sortable row;

	private final LongFunction<E> reader;

	private final Comparator<? super E> order;

	private final int run;

	/** A run's elements, and later the runs' heads. */
	private final @Nullable Object[] elements;

	private ComparisonSort(Sortable row, long most, LongFunction<E> reader, Comparator<? super E> order) {
		this.row = row;
		this.reader = reader;
		this.order = order;
		this.run = (int) Math.min(row.size(),
				Math.max(Math.min(most, USUAL_RUN), (long) Math.ceil(Math.sqrt(row.size()))));
		this.elements = new Object[this.run];
	}

	/**
	 * Sorts by what a function reads from each slot.
	 * @param most how many may be on the heap at once; at least the square root of their
	 * number, as there are then no more runs than that
	 */
	static <E extends @Nullable Object> void sort(Sortable row, long most, LongFunction<E> reader,
			Comparator<? super E> order) {
		try (Numbers places = Numbers.scratch(row.store(), ElementTypes.INT, row.size())) {
			ComparisonSort<E> sort = new ComparisonSort<>(row, most, reader, order);
			if (row.size() == sort.run) {
				sort.sortRuns(places, true);
			}
			else {
				try (Numbers inRuns = Numbers.scratch(row.store(), ElementTypes.CHAR, row.size())) {
					sort.sortRuns(inRuns, false);
					sort.mergeRuns(inRuns, places);
				}
			}
			row.check().run();
			Permutation.apply(row, places);
		}
	}

	/** Notes each place's index in its run or, inverted, each index's place. */
	private void sortRuns(Numbers result, boolean inverted) {
		int[] sorted = new int[this.run];
		int[] spare = new int[this.run];
		for (long start = 0; start < this.row.size(); start += this.run) {
			int count = (int) Math.min(this.run, this.row.size() - start);
			for (int i = 0; i < count; i++) {
				this.elements[i] = this.reader.apply(this.row.slot(start + i));
				sorted[i] = i;
				spare[i] = i;
			}
			mergeSort(spare, sorted, 0, count);
			this.row.check().run();
			for (int i = 0; i < count; i++) {
				result.set(start + (inverted ? sorted[i] : i), inverted ? i : sorted[i]);
			}
		}
	}

	@SuppressWarnings({ "unchecked", "NullAway" })
	private int compare(int left, int right) {
		return this.order.compare((E) this.elements[left], (E) this.elements[right]);
	}

	/** Sorts a range, which both arrays have, into the second. */
	private void mergeSort(int[] source, int[] target, int from, int to) {
		if (to - from <= INSERTION) {
			insertionSort(target, from, to);
			return;
		}
		int middle = (from + to) >>> 1;
		mergeSort(target, source, from, middle);
		mergeSort(target, source, middle, to);
		int left = from;
		int right = middle;
		int at = from;
		if (compare(source[middle - 1], source[middle]) > 0) {
			// Which side is taken cannot be predicted, so nothing branches on it.
			while (left < middle && right < to) {
				int first = source[left];
				int second = source[right];
				int takeRight = compare(second, first) >>> 31;
				target[at++] = first ^ ((first ^ second) & -takeRight);
				right += takeRight;
				left += 1 - takeRight;
			}
		}
		System.arraycopy(source, left, target, at, middle - left);
		System.arraycopy(source, right, target, at + middle - left, to - right);
	}

	private void insertionSort(int[] indexes, int from, int to) {
		for (int i = from + 1; i < to; i++) {
			int index = indexes[i];
			int at = i;
			for (; at > from && compare(indexes[at - 1], index) > 0; at--) {
				indexes[at] = indexes[at - 1];
			}
			indexes[at] = index;
		}
	}

	/** Plays a tournament among the heads, in which each node keeps its loser. */
	private void mergeRuns(Numbers inRuns, Numbers places) {
		int runs = Math.ceilDiv(this.row.size(), this.run);
		int[] taken = new int[runs];
		int[] heads = new int[runs];
		int[] losers = new int[runs];
		for (int each = 0; each < runs; each++) {
			heads[each] = advance(each, taken, inRuns);
		}
		int winner = play(1, losers, heads);
		for (int place = 0; place < this.row.size(); place++) {
			places.set(heads[winner], place);
			heads[winner] = advance(winner, taken, inRuns);
			for (int node = (winner + runs) >>> 1; node > 0; node >>>= 1) {
				int loser = losers[node];
				int swap = (winner ^ loser) & -beats(loser, winner, heads);
				losers[node] = loser ^ swap;
				winner ^= swap;
			}
		}
	}

	/** Reads a run's next head, and returns its index, or -1 if there is none. */
	private int advance(int which, int[] taken, Numbers inRuns) {
		this.row.check().run();
		long start = (long) which * this.run;
		if (taken[which] == this.run || start + taken[which] == this.row.size()) {
			return -1;
		}
		long index = start + inRuns.get(start + taken[which]++);
		this.elements[which] = this.reader.apply(this.row.slot(index));
		return (int) index;
	}

	private int play(int node, int[] losers, int[] heads) {
		if (node >= heads.length) {
			return node - heads.length;
		}
		int left = play(2 * node, losers, heads);
		int right = play(2 * node + 1, losers, heads);
		losers[node] = (beats(left, right, heads) != 0) ? right : left;
		return left ^ right ^ losers[node];
	}

	/** Returns 1 if one run's head goes first, which in a tie the earlier run's does. */
	private int beats(int one, int other, int[] heads) {
		if ((heads[one] | heads[other]) < 0) {
			return (heads[one] < 0) ? 0 : 1;
		}
		return (int) (((long) compare(one, other) + ((one - other) >> 31)) >>> 63);
	}

}
