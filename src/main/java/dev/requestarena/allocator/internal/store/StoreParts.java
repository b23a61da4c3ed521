package dev.requestarena.allocator.internal.store;

import org.jspecify.annotations.Nullable;

/**
 * What the library's containers may reach of a store, and its users may not.
 *
 * @hidden
 */
@SuppressWarnings("InvalidBlockTag")
public abstract class StoreParts {

	final PageTable pages;

	final BlockCutter blocks;

	/** What the containers among the elements share, if they need to. */
	volatile @Nullable Object attachment;

	protected StoreParts(PageTable pages, BlockCutter blocks) {
		this.pages = pages;
		this.blocks = blocks;
	}

}
