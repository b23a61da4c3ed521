package dev.requestarena.allocator.internal.store;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.BinaryType;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.Store;

/** Replaces an element by way of a spare slot, so that the old one stays on failure. */
public final class Replacement {

	private Replacement() {
	}

	/** Replaces an element with a value, through an allocator's hooks. */
	public static <T> void replace(Allocator<?> hooks, ElementType<T> type, Store store, long at, T value) {
		replace(hooks, type, store, at, value, 0, -1);
	}

	/** Does the same or, given a length, takes the value for an array of its bytes. */
	@SuppressWarnings("unchecked")
	public static <T> void replace(Allocator<?> hooks, ElementType<T> type, Store store, long at, Object value,
			int offset, int length) {
		long spare = BlockCutter.of(store).take(type.byteSize(), false);
		try {
			BlockCutter.beginElement(store);
			if (length < 0) {
				hooks.construct(type, store, spare, (T) value);
			}
			else {
				((BinaryType<T>) type).constructBytes(store, spare, (byte[]) value, offset, length);
			}
			hooks.destroy(type, store, at);
			store.copy(spare, store, at, type.byteSize());
		}
		finally {
			store.free(spare, type.byteSize());
		}
	}

}
