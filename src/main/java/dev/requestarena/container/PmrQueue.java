package dev.requestarena.container;

import java.util.Queue;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.PolymorphicAllocator;

/**
 * A first-in, first-out {@link Queue}, as C++'s {@code std::queue}. See
 * {@link PmrContainer} for threads and lifetime.
 *
 * @param <T> the type of the elements
 */
public final class PmrQueue<T> extends SequenceQueue<T> implements PmrContainer<PmrQueue<T>> {

	/** Creates an empty queue over the default resource. */
	public PmrQueue(ElementType<T> type) {
		this(type, PolymorphicAllocator.of());
	}

	/** Creates an empty queue, which allocates nothing yet. */
	public PmrQueue(ElementType<T> type, Allocator<Byte> allocator) {
		this(Body.open(new SequenceBody<T>(type, PmrQueue::new), allocator));
	}

	private PmrQueue(SequenceBody<T> body) {
		super(body);
	}

	/** Returns the element type of such queues, for nesting them. */
	public static <T> ElementType<PmrQueue<T>> elementType(ElementType<T> type) {
		return new NestedType<>(new SequenceBody<T>(type, PmrQueue::new));
	}

	/** Adds the element type's default value, and reads it back. */
	public T emplace() {
		return read(insert(Datum.DEFAULT, Datum.OBJECT));
	}

}
