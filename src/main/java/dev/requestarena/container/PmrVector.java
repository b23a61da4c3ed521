package dev.requestarena.container;

import java.util.List;
import java.util.RandomAccess;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.internal.core.Contents;
import dev.requestarena.container.internal.sequence.Discipline;
import dev.requestarena.container.internal.sequence.RingSequence;
import dev.requestarena.container.internal.view.RecordList;
import dev.requestarena.container.internal.view.Views;

/**
 * A {@link List} in an array, as C++'s {@code std::pmr::vector}. A large one is paged, so
 * growing it copies nothing and strands nothing in an arena. Its {@code long},
 * {@code double} and byte-range methods do not box. Its elements are copies, and only a
 * change to the one that was handed out last is kept. See {@link PmrContainer} for that,
 * for threads and for lifetime.
 *
 * @param <T> the type of the elements
 */
public final class PmrVector<T> extends RecordList<T> implements RandomAccess, PmrContainer<PmrVector<T>> {

	private final RingSequence<T> ring;

	/** Creates an empty vector over the default resource. */
	public PmrVector(ElementType<T> type) {
		this(type, PolymorphicAllocator.of());
	}

	/** Creates an empty vector, which allocates nothing yet. */
	public PmrVector(ElementType<T> type, Allocator<Byte> allocator) {
		this(Contents.open(contents(type), allocator));
	}

	private PmrVector(RingSequence<T> contents) {
		super(contents);
		this.ring = contents;
	}

	/** Returns the element type of such vectors, for nesting them. */
	public static <T> ElementType<PmrVector<T>> elementType(ElementType<T> type) {
		return Views.typeOf(contents(type));
	}

	private static <T> RingSequence<T> contents(ElementType<T> type) {
		return new RingSequence<>(type, Discipline.LAST, null, PmrVector::new);
	}

	/** Makes room for so many elements in all, apart from what they own. */
	public void reserve(int capacity) {
		this.ring.enter();
		this.ring.reserve(capacity);
	}

	/** Returns how many elements there is room for. */
	public long capacity() {
		this.ring.enter();
		return this.ring.capacity();
	}

}
