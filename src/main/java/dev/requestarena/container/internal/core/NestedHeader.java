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
 */
final class NestedHeader implements IntSupplier {

	private static final int LINK = 8;

	private static final int VERSION = 12;

	/** Without a sign, as text can need all 32 bits. */
	private static final int SIZE = 16;

	private static final int MOVES = 20;

	private static final int STATE = 24;

	/** The parent's store. */
	final Store home;

	private final PageTable pages;

	private final long block;

	/**
	 * A random number that the block starts with for as long as it is this container's.
	 * It is negative, which a free block's link is not.
	 */
	private final long stamp;

	/** That of the store when the view was made. */
	private final int generation;

	NestedHeader(Store home, long block) {
		this.home = home;
		this.pages = PageTable.of(home);
		this.block = block;
		this.stamp = this.pages.getLong(block);
		this.generation = home.generation();
	}

	/** Makes an empty element, whose contents will lie in the store's inner one. */
	static long createEmpty(Store home, Contents prototype) {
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
	static long create(Store home, Contents contents) {
		long block = createEmpty(home, contents);
		home.setInt(block + LINK, home.link(contents.store));
		new NestedHeader(home, block).save(contents);
		contents.store.release();
		contents.disown();
		return block;
	}

	private static long bytes(Contents contents) {
		return STATE + (long) contents.stateBytes();
	}

	/** Makes blank contents a view of this element. */
	Contents open(Contents view) {
		view.header = this;
		view.nested = true;
		load(view, this.pages.page(this.block));
		return view;
	}

	boolean isHeaderOf(Contents view) {
		NestedHeader other = view.header;
		return other != null && this.home.equals(other.home) && this.block == other.block && this.stamp == other.stamp
				&& this.generation == other.generation;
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
		if (this.home.generation() == this.generation) {
			MemorySegment page = this.pages.page(this.block);
			if (this.pages.getLong(page, offset()) == this.stamp) {
				return page;
			}
		}
		this.pages.checkAlive();
		throw new IllegalStateException(
				"This view is stale: its element was removed or replaced, or its container was moved");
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
		MemorySegment page = this.pages.page(this.block);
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

	void destroy(Contents blank) {
		if (open(blank).store.isAlive()) {
			blank.dispose();
		}
		this.home.unlink(link());
		this.home.setLong(this.block, 0);
		this.home.free(this.block, bytes(blank));
	}

}
