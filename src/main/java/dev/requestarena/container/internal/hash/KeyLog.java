package dev.requestarena.container.internal.hash;

import dev.requestarena.allocator.Store;
import dev.requestarena.allocator.internal.array.PagedArray;
import dev.requestarena.allocator.internal.store.BlockCutter;
import dev.requestarena.allocator.internal.store.PageTable;

/**
 * The keys of a {@link NumberHashTable} as they came, erased ones too. All of its state
 * is in one block of the store, so that a table which has none pays nothing for it. An
 * instance serves one operation.
 */
final class KeyLog {

	private static final int LENGTH = PagedArray.STATE_BYTES;

	private static final int BYTES = LENGTH + Long.BYTES;

	private static final int FIRST = LENGTH + Integer.BYTES;

	private final PagedArray keys = new PagedArray(Long.BYTES);

	private final Store store;

	private final PageTable pages;

	private final long block;

	KeyLog(Store store, long block) {
		this.store = store;
		this.pages = PageTable.of(store);
		this.block = block;
		this.keys.load(this.pages.page(block), PageTable.offset(block));
	}

	/** Returns the block of an empty log. */
	static long create(Store store) {
		long block = BlockCutter.of(store).take(BYTES, false);
		store.zero(block, BYTES);
		return block;
	}

	int length() {
		return this.pages.getInt(this.block + LENGTH);
	}

	/** Returns the place before which every key has been erased. */
	int first() {
		return this.pages.getInt(this.block + FIRST);
	}

	void setFirst(int place) {
		this.pages.setInt(this.block + FIRST, place);
	}

	long key(int place) {
		return this.pages.getLong(this.keys.slot(this.pages, place));
	}

	/** Makes sure that one {@link #append} cannot fail. */
	void makeRoom() {
		if (length() == this.keys.capacity()) {
			this.keys.grow(this.store, length() + 1L, true);
			this.keys.save(this.pages.page(this.block), PageTable.offset(this.block));
		}
	}

	void append(long key) {
		int length = length();
		this.pages.setLong(this.keys.slot(this.pages, length), key);
		this.pages.setInt(this.block + LENGTH, length + 1);
	}

	void dispose() {
		this.keys.dispose(this.store);
		this.store.free(this.block, BYTES);
	}

}
