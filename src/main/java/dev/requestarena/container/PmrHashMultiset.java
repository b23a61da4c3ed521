package dev.requestarena.container;

import java.util.Collection;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.internal.core.Contents;
import dev.requestarena.container.internal.hash.ProbingTable;
import dev.requestarena.container.internal.table.Table;
import dev.requestarena.container.internal.table.TableShape;
import dev.requestarena.container.internal.view.MultisetView;
import dev.requestarena.container.internal.view.Range;
import dev.requestarena.container.internal.view.Views;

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
		this(Contents.open(contents(type), allocator));
	}

	private PmrHashMultiset(Table<T, Void> contents) {
		super(new Range<>(contents));
	}

	/** Returns the element type of such multisets, for nesting them. */
	public static <T> ElementType<PmrHashMultiset<T>> elementType(ElementType<T> type) {
		return Views.typeOf(contents(type));
	}

	private static <T> Table<T, Void> contents(ElementType<T> type) {
		return ProbingTable.of(TableShape.<T>ofSet(type, PmrHashMultiset::new).withRepeats());
	}

	/** Makes the table large enough for so many distinct elements. */
	public void reserve(int count) {
		((Table<?, ?>) Views.contentsOf(this)).reserve(count);
	}

}
