package dev.requestarena.container.internal.view;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.container.internal.core.Contents;
import dev.requestarena.container.internal.core.NestedType;

/** Finds the contents behind a container, or behind a view of part of one. */
public final class Views {

	private Views() {
	}

	public static Contents contentsOf(Object container) {
		Contents contents = contentsIfAny(container);
		if (contents == null) {
			throw new ClassCastException(container.getClass().getName() + " is not a PmrContainer");
		}
		return contents;
	}

	static @Nullable Contents contentsIfAny(Object container) {
		return switch (container) {
			case ListView<?> list -> list.contents;
			case MapView<?, ?> map -> map.contents;
			case SetView<?> set -> set.contents;
			case CursorCollection<?> collection -> collection.contents();
			case TextView text -> text.contents;
			default -> null;
		};
	}

	/** Returns the element type of containers with contents of this shape. */
	public static <C> ElementType<C> typeOf(Contents prototype) {
		return new NestedType<>(prototype, Views::contentsOf);
	}

}
