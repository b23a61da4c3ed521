package dev.requestarena.container.internal.core;

import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.IntSupplier;

import dev.requestarena.allocator.Store;
import dev.requestarena.allocator.internal.store.BlockCutter;
import dev.requestarena.allocator.internal.store.PageTable;

import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

/**
 * The block that holds a nested container's state. Its parent's slot holds only the
 * block's reference, so views survive the parent's growth and reordering.
 */
final class NestedHeader implements IntSupplier {

	/** The store's link, with the count of moves above it. */
	private static final int LINK = 8;

	/**
	 * The version, with the size above it. That has no sign, as text can need all 32
	 * bits.
	 */
	private static final int VERSION = 16;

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
		NestedHeader header = new NestedHeader(home, block);
		header.setLink(home.link(contents.store), 0);
		header.save(contents);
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
		return (int) (this.pages.getLong(currentPage(), offset() + LINK) >>> Integer.SIZE);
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
		if ((int) page.get(JAVA_LONG_UNALIGNED, offset() + VERSION) != view.version) {
			load(view, page);
		}
	}

	private void load(Contents view, MemorySegment page) {
		long link = page.get(JAVA_LONG_UNALIGNED, offset() + LINK);
		long version = page.get(JAVA_LONG_UNALIGNED, offset() + VERSION);
		view.useStore(this.home.linked((int) link), this);
		view.moves = (int) (link >>> Integer.SIZE);
		view.size = version >>> Integer.SIZE;
		view.loadState(page, offset() + STATE);
		// Another thread that reads through this view may skip the load on seeing the
		// version.
		VarHandle.storeStoreFence();
		view.version = (int) version;
	}

	void save(Contents contents) {
		saveSize(contents);
		setLink(link(), contents.moves);
		contents.saveState(this.pages.page(this.block), offset() + STATE);
	}

	void saveSize(Contents contents) {
		this.pages.setLong(this.block + VERSION, pair(contents.version, (int) contents.size));
	}

	private static long pair(int low, int high) {
		return Integer.toUnsignedLong(low) | ((long) high << Integer.SIZE);
	}

	private int link() {
		return (int) this.pages.getLong(this.block + LINK);
	}

	private void setLink(int link, int moves) {
		this.pages.setLong(this.block + LINK, pair(link, moves));
	}

	/** Points the element at another store. */
	void relink(Store contents, int moves) {
		int old = link();
		setLink(this.home.link(contents), moves);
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
