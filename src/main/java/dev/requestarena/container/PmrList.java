package dev.requestarena.container;

import java.util.List;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.internal.core.Contents;
import dev.requestarena.container.internal.core.ElementAccess;
import dev.requestarena.container.internal.sequence.LinkedSequence;
import dev.requestarena.container.internal.view.RecordList;
import dev.requestarena.container.internal.view.Views;

/**
 * A doubly linked {@link List}, as C++'s {@code std::pmr::list}. Adding or removing at
 * either end or through an iterator takes constant time; reaching an index walks to it.
 * See {@link PmrContainer} for threads and lifetime.
 * <p>
 * A view of an element that an iterator has replaced works until the list is resized or a
 * later iterator replaces one, so that {@code Collections.reverse} and its like can move
 * nested containers.
 *
 * @param <T> the type of the elements
 */
public final class PmrList<T> extends RecordList<T> implements PmrContainer<PmrList<T>> {

	/** Creates an empty list over the default resource. */
	public PmrList(ElementType<T> type) {
		this(type, PolymorphicAllocator.of());
	}

	/** Creates an empty list, which allocates nothing yet. */
	public PmrList(ElementType<T> type, Allocator<Byte> allocator) {
		this(Contents.open(new LinkedSequence<T>(new ElementAccess<>(type), PmrList::new), allocator));
	}

	private PmrList(LinkedSequence<T> contents) {
		super(contents);
	}

	/** Returns the element type of such lists, for nesting them. */
	public static <T> ElementType<PmrList<T>> elementType(ElementType<T> type) {
		return Views.typeOf(new LinkedSequence<T>(new ElementAccess<>(type), PmrList::new));
	}

}
