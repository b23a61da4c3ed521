package dev.requestarena.container;

import java.util.Comparator;
import java.util.Queue;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.PolymorphicAllocator;
import org.jspecify.annotations.Nullable;

/**
 * A binary heap as a {@link Queue}, like C++'s {@code std::priority_queue}; but as in
 * {@code java.util}, the head is the <em>least</em> element. Iteration has no defined
 * order. A comparator that throws leaves the queue as it was. See {@link PmrContainer}
 * for threads and lifetime.
 *
 * @param <T> the type of the elements
 */
public final class PmrPriorityQueue<T> extends SequenceQueue<T> implements PmrContainer<PmrPriorityQueue<T>> {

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
		this(Body.open(body(type, order), allocator));
	}

	private PmrPriorityQueue(SequenceBody<T> body) {
		super(body);
	}

	/** Returns the element type of such queues in natural order, for nesting them. */
	public static <T> ElementType<PmrPriorityQueue<T>> elementType(ElementType<T> type) {
		return elementType(type, null);
	}

	/** Returns the element type of such queues, for nesting them. */
	public static <T> ElementType<PmrPriorityQueue<T>> elementType(ElementType<T> type,
			@Nullable Comparator<? super T> order) {
		return new NestedType<>(body(type, order));
	}

	private static <T> SequenceBody<T> body(ElementType<T> type, @Nullable Comparator<? super T> order) {
		Column<T> column = new Column<>(type);
		column.checkOrdered(order);
		return new SequenceBody<>(column, order, PmrPriorityQueue::new);
	}

	/** Returns the order, or {@code null} if it is the natural one. */
	public @Nullable Comparator<? super T> comparator() {
		return this.body.order;
	}

	@Override
	long insert(Object value, long bits) {
		return BinaryHeap.insert(this.body, value, bits);
	}

	@Override
	void eraseAt(long index) {
		BinaryHeap.erase(this.body, index, null);
	}

	@Override
	Cursor cursor() {
		return BinaryHeap.cursor(this.body);
	}

	@Override
	boolean isOrdered() {
		return false;
	}

}
