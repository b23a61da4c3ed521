package dev.requestarena.container;

import java.util.Set;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.PolymorphicAllocator;

/**
 * A hashed {@link Set}, as C++'s {@code std::pmr::unordered_set}. Its hash has a random
 * seed, so its order differs from one to the next. See {@link PmrContainer} for threads
 * and lifetime.
 *
 * @param <T> the type of the elements
 */
public final class PmrHashSet<T> extends SetView<T> implements PmrContainer<PmrHashSet<T>> {

	/** Creates an empty set over the default resource. */
	public PmrHashSet(ElementType<T> type) {
		this(type, PolymorphicAllocator.of());
	}

	/** Creates an empty set, which allocates nothing yet. */
	public PmrHashSet(ElementType<T> type, Allocator<Byte> allocator) {
		this(Body.open(body(type), allocator));
	}

	private PmrHashSet(TableBody<T, Void> body) {
		super(new Range<>(body));
	}

	/** Returns the element type of such sets, for nesting them. */
	public static <T> ElementType<PmrHashSet<T>> elementType(ElementType<T> type) {
		return new NestedType<>(body(type));
	}

	private static <T> TableBody<T, Void> body(ElementType<T> type) {
		return Layout.<T>ofSet(type, PmrHashSet::new).hashed();
	}

	/** Makes the table large enough for so many distinct elements. */
	public void reserve(int count) {
		this.body.enter();
		this.body.reserve(count);
	}

}
