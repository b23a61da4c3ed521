package dev.requestarena.container;

import java.util.List;
import java.util.RandomAccess;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.PolymorphicAllocator;

/**
 * A {@link List} in an array, as C++'s {@code std::pmr::vector}. A large one is paged, so
 * growing it copies nothing and strands nothing in an arena. Its {@code long},
 * {@code double} and byte-range methods do not box. See {@link PmrContainer} for threads
 * and lifetime.
 *
 * @param <T> the type of the elements
 */
public final class PmrVector<T> extends ElementList<T> implements RandomAccess, PmrContainer<PmrVector<T>> {

	/** Creates an empty vector over the default resource. */
	public PmrVector(ElementType<T> type) {
		this(type, PolymorphicAllocator.of());
	}

	/** Creates an empty vector, which allocates nothing yet. */
	public PmrVector(ElementType<T> type, Allocator<Byte> allocator) {
		this(Body.open(body(type), allocator));
	}

	private PmrVector(SequenceBody<T> body) {
		super(body);
	}

	/** Returns the element type of such vectors, for nesting them. */
	public static <T> ElementType<PmrVector<T>> elementType(ElementType<T> type) {
		return new NestedType<>(body(type));
	}

	private static <T> SequenceBody<T> body(ElementType<T> type) {
		return new SequenceBody<>(type, PmrVector::new);
	}

	/** Makes room for so many elements in all, apart from what they own. */
	public void reserve(int capacity) {
		this.body.enter();
		((SequenceBody<T>) this.body).reserve(capacity);
	}

	/** Returns how many elements there is room for. */
	public long capacity() {
		this.body.enter();
		return ((SequenceBody<T>) this.body).capacity();
	}

}
