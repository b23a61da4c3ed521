package dev.requestarena.container;

import java.util.Comparator;
import java.util.Queue;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.internal.core.Contents;
import dev.requestarena.container.internal.sequence.Discipline;
import dev.requestarena.container.internal.sequence.RingSequence;
import dev.requestarena.container.internal.view.SequenceQueue;
import dev.requestarena.container.internal.view.Views;

/**
 * A binary heap as a {@link Queue}, like C++'s {@code std::priority_queue}; but as in
 * {@code java.util}, the head is the <em>least</em> element. Iteration has no defined
 * order. A comparator that throws leaves the queue as it was. See {@link PmrContainer}
 * for threads and lifetime.
 *
 * @param <T> the type of the elements
 */
public final class PmrPriorityQueue<T> extends SequenceQueue<T> implements PmrContainer<PmrPriorityQueue<T>> {

	private final RingSequence<T> ring;

	/** Creates an empty queue in natural order, over the default resource. */
	public PmrPriorityQueue(ElementType<T> type) {
		this(type, PolymorphicAllocator.of());
	}

	/** Creates an empty queue in natural order, which allocates nothing yet. */
	public PmrPriorityQueue(ElementType<T> type, Allocator<Byte> allocator) {
		this(type, null, allocator);
	}

	/** Creates an empty queue over the default resource. */
	public PmrPriorityQueue(ElementType<T> type, @Nullable Comparator<? super T> order) {
		this(type, order, PolymorphicAllocator.of());
	}

	/** Creates an empty queue, which allocates nothing yet. */
	public PmrPriorityQueue(ElementType<T> type, @Nullable Comparator<? super T> order, Allocator<Byte> allocator) {
		this(Contents.open(contents(type, order), allocator));
	}

	private PmrPriorityQueue(RingSequence<T> contents) {
		super(contents);
		this.ring = contents;
	}

	/** Returns the element type of such queues in natural order, for nesting them. */
	public static <T> ElementType<PmrPriorityQueue<T>> elementType(ElementType<T> type) {
		return elementType(type, null);
	}

	/** Returns the element type of such queues, for nesting them. */
	public static <T> ElementType<PmrPriorityQueue<T>> elementType(ElementType<T> type,
			@Nullable Comparator<? super T> order) {
		return Views.typeOf(contents(type, order));
	}

	private static <T> RingSequence<T> contents(ElementType<T> type, @Nullable Comparator<? super T> order) {
		RingSequence<T> heap = new RingSequence<>(type, Discipline.HEAP, order, PmrPriorityQueue::new);
		heap.elements.checkOrdered(order);
		return heap;
	}

	/** Returns the order, or {@code null} if it is the natural one. */
	public @Nullable Comparator<? super T> comparator() {
		return this.ring.order();
	}

}
