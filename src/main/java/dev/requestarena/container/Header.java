package dev.requestarena.container;

import java.lang.invoke.VarHandle;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.IntSupplier;

import dev.requestarena.allocator.Store;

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
record Header(Store home, long block, long stamp, int generation) implements IntSupplier {

	private static final int LINK = 8;

	private static final int VERSION = 12;

	private static final int SIZE = 16;

	private static final int WORDS = 24;

	/** The count of moves lies above the size, which for text can need 32 bits. */
	private static final int MOVES_SHIFT = 32;

	/** Makes an element of an outermost body, which is then spent. */
	static long create(Store home, Body contents) {
		long block = home.allocate(bytes(contents));
		home.setLong(block, ThreadLocalRandom.current().nextLong() | Long.MIN_VALUE);
		home.setInt(block + LINK, home.link(contents.store));
		at(home, block).save(contents);
		contents.store.release();
		contents.disown();
		return block;
	}

	static Header at(Store home, long block) {
		return new Header(home, block, home.getLong(block), home.generation());
	}

	private static long bytes(Body body) {
		return WORDS + (long) Long.BYTES * body.words();
	}

	/** Makes a blank body a view of this element. */
	Body open(Body view) {
		view.header = this;
		load(view);
		return view;
	}

	/** Returns the generation of the element's own elements. */
	@Override
	public int getAsInt() {
		checkCurrent();
		return (int) (this.home.getLong(this.block + SIZE) >>> MOVES_SHIFT);
	}

	private void checkCurrent() {
		this.home.checkAlive();
		if (this.home.generation() != this.generation || this.home.getLong(this.block) != this.stamp) {
			throw new IllegalStateException(
					"This view is stale: its element was removed or replaced, or its container was moved");
		}
	}

	void refresh(Body view) {
		checkCurrent();
		if (this.home.getInt(this.block + VERSION) != view.version) {
			load(view);
		}
	}

	private void load(Body view) {
		view.store = this.home.linked(link()).alias(this);
		long sizeAndMoves = this.home.getLong(this.block + SIZE);
		view.size = sizeAndMoves & ((1L << MOVES_SHIFT) - 1);
		view.moves = (int) (sizeAndMoves >>> MOVES_SHIFT);
		for (int i = 0; i < view.words(); i++) {
			view.word(i, this.home.getLong(this.block + WORDS + (long) Long.BYTES * i));
		}
		// Another thread that reads through this view may skip the load on seeing the
		// version.
		VarHandle.storeStoreFence();
		view.version = this.home.getInt(this.block + VERSION);
	}

	void save(Body body) {
		this.home.setInt(this.block + VERSION, body.version);
		this.home.setLong(this.block + SIZE, body.size | ((long) body.moves << MOVES_SHIFT));
		for (int i = 0; i < body.words(); i++) {
			this.home.setLong(this.block + WORDS + (long) Long.BYTES * i, body.word(i));
		}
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

	void destroy(Body blank) {
		if (open(blank).store.isAlive()) {
			blank.dispose();
		}
		this.home.unlink(link());
		this.home.setLong(this.block, 0);
		this.home.free(this.block, bytes(blank));
	}

}
