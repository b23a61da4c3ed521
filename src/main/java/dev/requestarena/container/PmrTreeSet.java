package dev.requestarena.container;

import java.util.Comparator;
import java.util.NavigableSet;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.internal.core.Contents;
import dev.requestarena.container.internal.table.Table;
import dev.requestarena.container.internal.table.TableShape;
import dev.requestarena.container.internal.tree.BTree;
import dev.requestarena.container.internal.view.NavigableSetView;
import dev.requestarena.container.internal.view.TreeRange;
import dev.requestarena.container.internal.view.Views;

/**
 * A {@link NavigableSet} in a B-tree, as C++'s {@code std::pmr::set}. See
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
		this(Contents.open(contents(type, order), allocator));
	}

	private PmrTreeSet(Table<T, Void> contents) {
		super(new TreeRange<>(contents));
	}

	/** Returns the element type of such sets in natural order, for nesting them. */
	public static <T> ElementType<PmrTreeSet<T>> elementType(ElementType<T> type) {
		return elementType(type, null);
	}

	/** Returns the element type of such sets, for nesting them. */
	public static <T> ElementType<PmrTreeSet<T>> elementType(ElementType<T> type,
			@Nullable Comparator<? super T> order) {
		return Views.typeOf(contents(type, order));
	}

	private static <T> Table<T, Void> contents(ElementType<T> type, @Nullable Comparator<? super T> order) {
		return new BTree<>(TableShape.<T>ofSet(type, PmrTreeSet::new).orderedBy(order));
	}

}
