package dev.requestarena.container;

import java.util.Queue;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.internal.core.Contents;
import dev.requestarena.container.internal.core.Unboxed;
import dev.requestarena.container.internal.sequence.Discipline;
import dev.requestarena.container.internal.sequence.RingSequence;
import dev.requestarena.container.internal.view.SequenceQueue;
import dev.requestarena.container.internal.view.Views;

/**
 * A first-in, first-out {@link Queue}, as C++'s {@code std::queue}. See
 * {@link PmrContainer} for threads and lifetime.
 *
 * @param <T> the type of the elements
 */
public final class PmrQueue<T> extends SequenceQueue<T> implements PmrContainer<PmrQueue<T>> {

	private final RingSequence<T> ring;

	/** Creates an empty queue over the default resource. */
	public PmrQueue(ElementType<T> type) {
		this(type, PolymorphicAllocator.of());
	}

	/** Creates an empty queue, which allocates nothing yet. */
	public PmrQueue(ElementType<T> type, Allocator<Byte> allocator) {
		this(Contents.open(new RingSequence<T>(type, Discipline.LAST, null, PmrQueue::new), allocator));
	}

	private PmrQueue(RingSequence<T> contents) {
		super(contents);
		this.ring = contents;
	}

	/** Returns the element type of such queues, for nesting them. */
	public static <T> ElementType<PmrQueue<T>> elementType(ElementType<T> type) {
		return Views.typeOf(new RingSequence<T>(type, Discipline.LAST, null, PmrQueue::new));
	}

	/** Adds the element type's default value, and reads it back. */
	public T emplace() {
		return this.ring.read(this.ring.offer(Unboxed.DEFAULT, Unboxed.OBJECT));
	}

}
