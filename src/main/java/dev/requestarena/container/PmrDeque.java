package dev.requestarena.container;

import java.util.Deque;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.internal.core.Contents;
import dev.requestarena.container.internal.sequence.Discipline;
import dev.requestarena.container.internal.sequence.RingSequence;
import dev.requestarena.container.internal.view.DequeView;
import dev.requestarena.container.internal.view.Views;

/**
 * A {@link Deque} with access by index, as C++'s {@code std::pmr::deque}. See
 * {@link PmrContainer} for threads and lifetime.
 *
 * @param <T> the type of the elements
 */
public final class PmrDeque<T> extends DequeView<T> implements Deque<T>, PmrContainer<PmrDeque<T>> {

	/** Creates an empty deque over the default resource. */
	public PmrDeque(ElementType<T> type) {
		this(type, PolymorphicAllocator.of());
	}

	/** Creates an empty deque, which allocates nothing yet. */
	public PmrDeque(ElementType<T> type, Allocator<Byte> allocator) {
		this(Contents.open(new RingSequence<T>(type, Discipline.LAST, null, PmrDeque::new), allocator));
	}

	private PmrDeque(RingSequence<T> contents) {
		super(contents);
	}

	/** Returns the element type of such deques, for nesting them. */
	public static <T> ElementType<PmrDeque<T>> elementType(ElementType<T> type) {
		return Views.typeOf(new RingSequence<T>(type, Discipline.LAST, null, PmrDeque::new));
	}

}
