package dev.requestarena.container.internal.sequence;

import java.util.BitSet;

import org.jspecify.annotations.Nullable;

import dev.requestarena.container.internal.core.Cursor;

/**
 * Keeps a sequence in heap order. Each operation makes all its comparisons before it
 * moves an element.
 */
public final class BinaryHeap {

	private BinaryHeap() {
	}

	public static long insert(RingSequence<?> heap, Object value, long bits) {
		long last = heap.append(value, bits);
		long target;
		try {
			target = riseTo(heap, last, last);
		}
		catch (RuntimeException | Error ex) {
			heap.erase(last, 1);
			throw ex;
		}
		rise(heap, last, target, null);
		return target;
	}

	/** Fills the gap with the last element. The marks, if any, move with the elements. */
	public static void erase(RingSequence<?> heap, long index, @Nullable BitSet marks) {
		long last = heap.size - 1;
		if (index < last) {
			long target = sinkTo(heap, index, last);
			if (target == index) {
				target = riseTo(heap, index, last);
			}
			swap(heap, index, last, marks);
			if (target < index) {
				rise(heap, index, target, marks);
			}
			else {
				sink(heap, index, target, marks);
			}
		}
		heap.erase(last, 1);
	}

	private static long riseTo(RingSequence<?> heap, long start, long element) {
		long index = start;
		while (index > 0 && isLess(heap, element, parent(index))) {
			index = parent(index);
		}
		return index;
	}

	/**
	 * Finds the place of the last element, below a start, in the heap of all before it.
	 */
	private static long sinkTo(RingSequence<?> heap, long start, long last) {
		long index = start;
		while (2 * index + 1 < last) {
			long child = 2 * index + 1;
			if (child + 1 < last && isLess(heap, child + 1, child)) {
				child++;
			}
			if (!isLess(heap, child, last)) {
				break;
			}
			index = child;
		}
		return index;
	}

	private static void rise(RingSequence<?> heap, long from, long target, @Nullable BitSet marks) {
		for (long index = from; index != target; index = parent(index)) {
			swap(heap, index, parent(index), marks);
		}
	}

	private static void sink(RingSequence<?> heap, long from, long target, @Nullable BitSet marks) {
		if (target != from) {
			sink(heap, from, parent(target), marks);
			swap(heap, parent(target), target, marks);
		}
	}

	private static long parent(long index) {
		return (index - 1) >>> 1;
	}

	private static <T> boolean isLess(RingSequence<T> heap, long first, long second) {
		return heap.elements.compareSlots(heap.store, heap.slot(first), heap.slot(second), heap.order()) < 0;
	}

	private static void swap(RingSequence<?> heap, long first, long second, @Nullable BitSet marks) {
		heap.swap(first, second);
		if (marks != null && marks.get((int) first) != marks.get((int) second)) {
			marks.flip((int) first);
			marks.flip((int) second);
		}
	}

	public static Cursor cursor(RingSequence<?> heap) {
		heap.enter();
		return new Cursor() {

			// Kept from the first removal on, which can move elements either way.
			private @Nullable BitSet visited;

			private int next;

			private int last;

			@Override
			public boolean hasNext() {
				return this.next < heap.size;
			}

			@Override
			public long next() {
				this.last = this.next++;
				if (this.visited != null) {
					this.visited.set(this.last);
					this.next = this.visited.nextClearBit(this.next);
				}
				return this.last;
			}

			@Override
			public void remove() {
				if (this.visited == null) {
					this.visited = new BitSet();
					this.visited.set(0, this.next);
				}
				erase(heap, this.last, this.visited);
				this.next = this.visited.nextClearBit(0);
			}

		};
	}

}
