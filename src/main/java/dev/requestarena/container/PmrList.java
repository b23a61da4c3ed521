package dev.requestarena.container;

import java.util.List;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.PolymorphicAllocator;

/**
 * A doubly linked {@link List}, as C++'s {@code std::pmr::list}. Adding or removing at
 * either end or through an iterator takes constant time; reaching an index walks to it.
 * See {@link PmrContainer} for threads and lifetime.
 * <p>
 * Where the elements are or hold containers, do not use {@code Collections.reverse},
 * {@code rotate} or {@code shuffle}: they keep a view of an element that they overwrite,
 * and so fail halfway.
 *
 * @param <T> the type of the elements
 */
public final class PmrList<T> extends ElementList<T> implements PmrContainer<PmrList<T>> {

	/** Creates an empty list over the default resource. */
	public PmrList(ElementType<T> type) {
		this(type, PolymorphicAllocator.of());
	}

	/** Creates an empty list, which allocates nothing yet. */
	public PmrList(ElementType<T> type, Allocator<Byte> allocator) {
		this(Body.open(new LinkedBody<>(new Column<>(type)), allocator));
	}

	PmrList(LinkedBody<T> body) {
		super(body);
	}

	/** Returns the element type of such lists, for nesting them. */
	public static <T> ElementType<PmrList<T>> elementType(ElementType<T> type) {
		return new NestedType<>(new LinkedBody<>(new Column<>(type)));
	}

}
