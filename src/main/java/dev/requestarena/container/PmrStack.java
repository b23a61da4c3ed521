package dev.requestarena.container;

import java.util.Queue;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.PolymorphicAllocator;

/**
 * A last-in, first-out {@link Queue}, as C++'s {@code std::stack}. Its head is the top,
 * where iteration starts. See {@link PmrContainer} for threads and lifetime.
 *
 * @param <T> the type of the elements
 */
public final class PmrStack<T> extends SequenceQueue<T> implements PmrContainer<PmrStack<T>> {

	/** Creates an empty stack over the default resource. */
	public PmrStack(ElementType<T> type) {
		this(type, PolymorphicAllocator.of());
	}

	/** Creates an empty stack, which allocates nothing yet. */
	public PmrStack(ElementType<T> type, Allocator<Byte> allocator) {
		this(Body.open(new SequenceBody<T>(type, PmrStack::new), allocator));
	}

	private PmrStack(SequenceBody<T> body) {
		super(body);
	}

	/** Returns the element type of such stacks, for nesting them. */
	public static <T> ElementType<PmrStack<T>> elementType(ElementType<T> type) {
		return new NestedType<>(new SequenceBody<T>(type, PmrStack::new));
	}

	@Override
	long insert(Object value, long bits) {
		this.body.enter();
		return this.body.insert(0, value, bits);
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
		return read(insert(Datum.DEFAULT, Datum.OBJECT));
	}

}
