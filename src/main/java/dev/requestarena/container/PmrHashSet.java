package dev.requestarena.container;

import java.util.Set;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.internal.core.Contents;
import dev.requestarena.container.internal.hash.ProbingTable;
import dev.requestarena.container.internal.table.Table;
import dev.requestarena.container.internal.table.TableShape;
import dev.requestarena.container.internal.view.Range;
import dev.requestarena.container.internal.view.SetView;
import dev.requestarena.container.internal.view.Views;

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
		this(Contents.open(contents(type), allocator));
	}

	private PmrHashSet(Table<T, Void> contents) {
		super(new Range<>(contents));
	}

	/** Returns the element type of such sets, for nesting them. */
	public static <T> ElementType<PmrHashSet<T>> elementType(ElementType<T> type) {
		return Views.typeOf(contents(type));
	}

	private static <T> Table<T, Void> contents(ElementType<T> type) {
		return ProbingTable.of(TableShape.<T>ofSet(type, PmrHashSet::new));
	}

	/** Makes the table large enough for so many distinct elements. */
	public void reserve(int count) {
		((Table<?, ?>) Views.contentsOf(this)).reserve(count);
	}

}
