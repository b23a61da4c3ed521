package dev.requestarena.allocator.internal.sort;

import java.util.function.LongUnaryOperator;

import dev.requestarena.allocator.Store;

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

}
