package dev.requestarena.container;

import java.util.Collection;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.PolymorphicAllocator;

/**
 * A hashed {@link Collection} whose elements may repeat, as C++'s
 * {@code std::pmr::unordered_multiset}. Equal elements stay together. See
 * {@link PmrContainer} for threads and lifetime.
 *
 * @param <T> the type of the elements
 */
public final class PmrHashMultiset<T> extends MultisetView<T> implements PmrContainer<PmrHashMultiset<T>> {

	/** Creates an empty multiset over the default resource. */
	public PmrHashMultiset(ElementType<T> type) {
		this(type, PolymorphicAllocator.of());
	}

	/** Creates an empty multiset, which allocates nothing yet. */
	public PmrHashMultiset(ElementType<T> type, Allocator<Byte> allocator) {
		this(Body.open(body(type), allocator));
	}

	private PmrHashMultiset(TableBody<T, Void> body) {
		super(new Range<>(body));
	}

	/** Returns the element type of such multisets, for nesting them. */
	public static <T> ElementType<PmrHashMultiset<T>> elementType(ElementType<T> type) {
		return new NestedType<>(body(type));
	}

	private static <T> TableBody<T, Void> body(ElementType<T> type) {
		return Layout.<T>ofSet(type, PmrHashMultiset::new).withRepeats().hashed();
	}

	/** Makes the table large enough for so many distinct elements. */
	public void reserve(int count) {
		this.range.body.enter();
		this.range.body.reserve(count);
	}

}
