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
 * A last-in, first-out {@link Queue}, as C++'s {@code std::stack}. Its head is the top,
 * where iteration starts. See {@link PmrContainer} for threads and lifetime.
 *
 * @param <T> the type of the elements
 */
public final class PmrStack<T> extends SequenceQueue<T> implements PmrContainer<PmrStack<T>> {

	private final RingSequence<T> ring;

	/** Creates an empty stack over the default resource. */
	public PmrStack(ElementType<T> type) {
		this(type, PolymorphicAllocator.of());
	}

	/** Creates an empty stack, which allocates nothing yet. */
	public PmrStack(ElementType<T> type, Allocator<Byte> allocator) {
		this(Contents.open(new RingSequence<T>(type, Discipline.FIRST, null, PmrStack::new), allocator));
	}

	private PmrStack(RingSequence<T> contents) {
		super(contents);
		this.ring = contents;
	}

	/** Returns the element type of such stacks, for nesting them. */
	public static <T> ElementType<PmrStack<T>> elementType(ElementType<T> type) {
		return Views.typeOf(new RingSequence<T>(type, Discipline.FIRST, null, PmrStack::new));
	}

	/** Puts an element on top. */
	public void push(T element) {
		add(element);
	}

	/** Removes the top element, which must exist. */
	public T pop() {
		return remove();
	}

	/** Puts the element type's default value on top, and reads it back. */
	public T emplace() {
		return this.ring.read(this.ring.offer(Unboxed.DEFAULT, Unboxed.OBJECT));
	}

}
