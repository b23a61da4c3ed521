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
	private volatile @Nullable Object attachment;

	protected StoreParts(PageTable pages, BlockCutter blocks) {
		this.pages = pages;
		this.blocks = blocks;
	}

	public static @Nullable Object attachmentOf(StoreParts store) {
		return store.attachment;
	}

	/** Attaches an object to this one store or alias, and not to those that equal it. */
	public static void attach(StoreParts store, Object attachment) {
		store.attachment = attachment;
	}

}
