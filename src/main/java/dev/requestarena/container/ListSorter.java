package dev.requestarena.container;

import java.util.Comparator;
import java.util.List;

import dev.requestarena.allocator.Store;
import org.jspecify.annotations.Nullable;

/**
 * A stable sort off the heap. It merges indexes and moves no element until the order is
 * known, so a comparator that throws leaves the list as it was.
 */
final class ListSorter<T> {

	private final ListBody<T> list;

	private final Store store;

	private final long from;

	private final long count;

	private final @Nullable Comparator<? super T> order;

	private final int version;

	/** The nodes of a linked list, by index. */
	private final PagedArray nodes = new PagedArray(Long.BYTES);

	private PagedArray sorted = new PagedArray(Integer.BYTES);

	private PagedArray spare = new PagedArray(Integer.BYTES);

	private ListSorter(ListBody<T> list, long from, long to, @Nullable Comparator<? super T> order) {
		this.list = list;
		this.store = list.store;
		this.from = from;
		this.count = to - from;
		this.order = order;
		this.version = list.version;
	}

	static <T> void sort(ListBody<T> list, long from, long to, @Nullable Comparator<? super T> order) {
		ListSorter<T> sorter = new ListSorter<>(list, from, to, order);
		try {
			sorter.prepare();
			sorter.mergeAll();
			sorter.permute();
			list.changed();
		}
		finally {
			if (sorter.store.isAlive()) {
				List.of(sorter.nodes, sorter.sorted, sorter.spare).forEach((array) -> array.dispose(sorter.store));
			}
		}
	}

	private void prepare() {
		reserve(this.sorted);
		reserve(this.spare);
		for (long i = 0; i < this.count; i++) {
			set(this.sorted, i, i);
		}
		if (!this.list.isIndexed()) {
			reserve(this.nodes);
			long node = this.list.position(this.from);
			for (long i = 0; i < this.count; i++) {
				this.store.setLong(this.nodes.slot(this.store, i), node);
				node = this.list.after(node);
			}
		}
	}

	private void reserve(PagedArray array) {
		while (array.capacity < this.count) {
			array.grow(this.store, this.count);
		}
	}

	private void mergeAll() {
		for (long width = 1; width < this.count; width *= 2) {
			for (long start = 0; start < this.count; start += 2 * width) {
				merge(start, Math.min(start + width, this.count), Math.min(start + 2 * width, this.count));
			}
			PagedArray merged = this.spare;
			this.spare = this.sorted;
			this.sorted = merged;
		}
	}

	private void merge(long start, long middle, long end) {
		long left = start;
		long right = middle;
		for (long i = start; i < end; i++) {
			boolean takeLeft = right == end || (left < middle && inOrder(get(left), get(right)));
			set(this.spare, i, get(takeLeft ? left++ : right++));
		}
	}

	private boolean inOrder(long first, long second) {
		int sign = this.list.column.compareSlots(this.store, this.list.slot(position(first)),
				this.list.slot(position(second)), this.order);
		this.list.enter(this.version);
		return sign <= 0;
	}

	/**
	 * Follows each cycle of the permutation, and marks a settled index as its own source.
	 */
	private void permute() {
		for (long start = 0; start < this.count; start++) {
			long index = start;
			for (long source = get(index); source != start; source = get(index)) {
				this.list.swap(position(index), position(source));
				set(this.sorted, index, index);
				index = source;
			}
			set(this.sorted, index, index);
		}
	}

	private long position(long index) {
		return this.list.isIndexed() ? this.from + index : this.store.getLong(this.nodes.slot(this.store, index));
	}

	private long get(long index) {
		return this.store.getInt(this.sorted.slot(this.store, index));
	}

	private void set(PagedArray array, long index, long value) {
		this.store.setInt(array.slot(this.store, index), (int) value);
	}

}
