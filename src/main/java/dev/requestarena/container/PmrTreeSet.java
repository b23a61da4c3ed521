package dev.requestarena.container;

import java.util.Comparator;
import java.util.NavigableSet;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.PolymorphicAllocator;
import org.jspecify.annotations.Nullable;

/**
 * A {@link NavigableSet} in a balanced tree, as C++'s {@code std::pmr::set}. See
 * {@link PmrContainer} for threads and lifetime.
 *
 * @param <T> the type of the elements
 */
public final class PmrTreeSet<T> extends NavigableSetView<T> implements PmrContainer<PmrTreeSet<T>> {

	/** Creates an empty set in natural order, over the default resource. */
	public PmrTreeSet(ElementType<T> type) {
		this(type, PolymorphicAllocator.of());
	}

	/** Creates an empty set in natural order, which allocates nothing yet. */
	public PmrTreeSet(ElementType<T> type, Allocator<Byte> allocator) {
		this(type, null, allocator);
	}

	/** Creates an empty set over the default resource. */
	public PmrTreeSet(ElementType<T> type, @Nullable Comparator<? super T> order) {
		this(type, order, PolymorphicAllocator.of());
	}

	/** Creates an empty set, which allocates nothing yet. */
	public PmrTreeSet(ElementType<T> type, @Nullable Comparator<? super T> order, Allocator<Byte> allocator) {
		this(Body.open(body(type, order), allocator));
	}

	private PmrTreeSet(TableBody<T, Void> body) {
		super(new TreeRange<>(body));
	}

	/** Returns the element type of such sets in natural order, for nesting them. */
	public static <T> ElementType<PmrTreeSet<T>> elementType(ElementType<T> type) {
		return elementType(type, null);
	}

	/** Returns the element type of such sets, for nesting them. */
	public static <T> ElementType<PmrTreeSet<T>> elementType(ElementType<T> type,
			@Nullable Comparator<? super T> order) {
		return new NestedType<>(body(type, order));
	}

	private static <T> TableBody<T, Void> body(ElementType<T> type, @Nullable Comparator<? super T> order) {
		return Layout.<T>ofSet(type, PmrTreeSet::new).ordered(order);
	}

}
