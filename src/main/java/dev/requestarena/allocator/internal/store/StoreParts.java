package dev.requestarena.allocator.internal.store;

/**
 * What the library's containers may reach of a store, and its users may not.
 *
 * @hidden
 */
@SuppressWarnings("InvalidBlockTag")
public abstract class StoreParts {

	final PageTable pages;

	final BlockCutter blocks;

	protected StoreParts(PageTable pages, BlockCutter blocks) {
		this.pages = pages;
		this.blocks = blocks;
	}

}
