package dev.requestarena.allocator.internal.sort;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.function.LongUnaryOperator;

import dev.requestarena.allocator.Store;
import dev.requestarena.allocator.internal.store.PageTable;

/**
 * A row of slots to sort.
 *
 * @param stride the size of a slot
 * @param slots gives the slot with an index
 * @param check throws if the row has changed; it follows any call to a user's code
 */
public record Sortable(Store store, int stride, int size, LongUnaryOperator slots, Runnable check) {

	long slot(long index) {
		return this.slots.applyAsLong(index);
	}

	/**
	 * Moves each element to its place, by following the cycles of a permutation.
	 * @param sources for each place the index of its element; it is spent
	 */
	void permute(Numbers sources) {
		PageTable pages = PageTable.of(this.store);
		byte[] held = new byte[this.stride];
		for (long start = 0; start < this.size; start++) {
			long source = sources.get(start);
			if (source == start) {
				continue;
			}
			long index = start;
			long vacant = slot(start);
			this.store.getBytes(vacant, held, 0, this.stride);
			while (source != start) {
				long from = slot(source);
				move(pages, from, vacant);
				sources.set(index, index);
				index = source;
				vacant = from;
				source = sources.get(index);
			}
			sources.set(index, index);
			this.store.setBytes(vacant, held, 0, this.stride);
		}
	}

	private void move(PageTable pages, long from, long to) {
		if (this.stride % Long.BYTES != 0) {
			pages.copy(from, pages, to, this.stride);
			return;
		}
		MemorySegment source = pages.page(from);
		MemorySegment target = pages.page(to);
		for (int done = 0; done < this.stride; done += Long.BYTES) {
			target.set(ValueLayout.JAVA_LONG_UNALIGNED, PageTable.offset(to) + done,
					source.get(ValueLayout.JAVA_LONG_UNALIGNED, PageTable.offset(from) + done));
		}
	}

}
