package dev.requestarena.allocator.internal.store;

import org.jspecify.annotations.Nullable;

/** An object that goes with one store or alias, and not with those that equal it. */
public final class Attachments {

	private Attachments() {
	}

	public static @Nullable Object of(StoreParts store) {
		return store.attachment;
	}

	public static void attach(StoreParts store, Object attachment) {
		store.attachment = attachment;
	}

}
