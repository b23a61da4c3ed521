package dev.requestarena.container.internal.core;

import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.IntSupplier;

import dev.requestarena.allocator.Store;
import dev.requestarena.allocator.internal.store.BlockCutter;
import dev.requestarena.allocator.internal.store.PageTable;

import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

/**
 * The block that holds a nested container's state. Its parent's slot holds only the
 * block's reference, so views survive the parent's growth and reordering.
 *
 * @param home the parent's store
 * @param block the block's reference
 * @param stamp a random number that the block starts with for as long as it is this
 * container's; it is negative, which a free block's link is not
 * @param generation that of the store when the view was made
 */
public record NestedHeader(Store home, long block, long stamp, int generation) implements IntSupplier {

	private static final int LINK = 8;

	private static final int VERSION = 12;

	/** Without a sign, as text can need all 32 bits. */
	private static final int SIZE = 16;

	private static final int MOVES = 20;

	private static final int STATE = 24;

	/** Makes an empty element, whose contents will lie in the store's inner one. */
	public static long createEmpty(Store home, Contents prototype) {
		long block = BlockCutter.of(home).take(bytes(prototype), false);
		MemorySegment page = PageTable.of(home).page(block);
		long offset = PageTable.offset(block);
		page.set(JAVA_LONG_UNALIGNED, offset, ThreadLocalRandom.current().nextLong() | Long.MIN_VALUE);
		for (long at = LINK; at < bytes(prototype); at += Long.BYTES) {
			page.set(JAVA_LONG_UNALIGNED, offset + at, 0);
		}
		return block;
	}

	/** Makes an element of outermost contents, which are then spent. */
	public static long create(Store home, Contents contents) {
		long block = createEmpty(home, contents);
		home.setInt(block + LINK, home.link(contents.store));
		at(home, block).save(contents);
		contents.store.release();
		contents.disown();
		return block;
	}

	public static NestedHeader at(Store home, long block) {
		return new NestedHeader(home, block, home.getLong(block), home.generation());
	}

	private static long bytes(Contents contents) {
		return STATE + (long) contents.stateBytes();
	}

	/** Makes blank contents a view of this element. */
	public Contents open(Contents view) {
		view.header = this;
		view.nested = true;
		load(view, PageTable.of(this.home).page(this.block));
		return view;
	}

	public boolean isHeaderOf(Contents view) {
		return equals(view.header);
	}

	/** Returns the generation of the element's own elements. */
	@Override
	public int getAsInt() {
		return currentPage().get(JAVA_INT_UNALIGNED, offset() + MOVES);
	}

	private long offset() {
		return PageTable.offset(this.block);
	}

	private MemorySegment currentPage() {
		PageTable pages = PageTable.of(this.home);
		if (this.home.generation() != this.generation || pages.getLong(this.block) != this.stamp) {
			pages.checkAlive();
			throw new IllegalStateException(
					"This view is stale: its element was removed or replaced, or its container was moved");
		}
		return pages.page(this.block);
	}

	void refresh(Contents view) {
		MemorySegment page = currentPage();
		if (page.get(JAVA_INT_UNALIGNED, offset() + VERSION) != view.version) {
			load(view, page);
		}
	}

	private void load(Contents view, MemorySegment page) {
		view.useStore(this.home.linked(page.get(JAVA_INT_UNALIGNED, offset() + LINK)), this);
		view.size = Integer.toUnsignedLong(page.get(JAVA_INT_UNALIGNED, offset() + SIZE));
		view.moves = page.get(JAVA_INT_UNALIGNED, offset() + MOVES);
		view.loadState(page, offset() + STATE);
		// Another thread that reads through this view may skip the load on seeing the
		// version.
		VarHandle.storeStoreFence();
		view.version = page.get(JAVA_INT_UNALIGNED, offset() + VERSION);
	}

	void save(Contents contents) {
		MemorySegment page = saveSize(contents);
		page.set(JAVA_INT_UNALIGNED, offset() + MOVES, contents.moves);
		contents.saveState(page, offset() + STATE);
	}

	MemorySegment saveSize(Contents contents) {
		MemorySegment page = PageTable.of(this.home).page(this.block);
		page.set(JAVA_INT_UNALIGNED, offset() + VERSION, contents.version);
		page.set(JAVA_INT_UNALIGNED, offset() + SIZE, (int) contents.size);
		return page;
	}

	private int link() {
		return this.home.getInt(this.block + LINK);
	}

	/** Points the element at another store. */
	void relink(Store contents) {
		int old = link();
		this.home.setInt(this.block + LINK, this.home.link(contents));
		this.home.unlink(old);
	}

	public void destroy(Contents blank) {
		if (open(blank).store.isAlive()) {
			blank.dispose();
		}
		this.home.unlink(link());
		this.home.setLong(this.block, 0);
		this.home.free(this.block, bytes(blank));
	}

}
