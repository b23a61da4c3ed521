package dev.requestarena.container;

import java.util.Collection;
import java.util.Comparator;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.internal.core.Contents;
import dev.requestarena.container.internal.table.Table;
import dev.requestarena.container.internal.table.TableShape;
import dev.requestarena.container.internal.tree.BTree;
import dev.requestarena.container.internal.view.MultisetView;
import dev.requestarena.container.internal.view.TreeRange;
import dev.requestarena.container.internal.view.Views;

/**
 * A sorted {@link Collection} whose elements may repeat, as C++'s
 * {@code std::pmr::multiset}. Elements that compare as equal come oldest first. See
 * {@link PmrContainer} for threads and lifetime.
 *
 * @param <T> the type of the elements
 */
public final class PmrTreeMultiset<T> extends MultisetView<T> implements PmrContainer<PmrTreeMultiset<T>> {

	private final TreeRange<T, Void> tree;

	/** Creates an empty multiset in natural order, over the default resource. */
	public PmrTreeMultiset(ElementType<T> type) {
		this(type, PolymorphicAllocator.of());
	}

	/** Creates an empty multiset in natural order, which allocates nothing yet. */
	public PmrTreeMultiset(ElementType<T> type, Allocator<Byte> allocator) {
		this(type, null, allocator);
	}

	/** Creates an empty multiset over the default resource. */
	public PmrTreeMultiset(ElementType<T> type, @Nullable Comparator<? super T> order) {
		this(type, order, PolymorphicAllocator.of());
	}

	/** Creates an empty multiset, which allocates nothing yet. */
	public PmrTreeMultiset(ElementType<T> type, @Nullable Comparator<? super T> order, Allocator<Byte> allocator) {
		this(Contents.open(contents(type, order), allocator));
	}

	private PmrTreeMultiset(Table<T, Void> contents) {
		TreeRange<T, Void> tree = new TreeRange<>(contents);
		super(tree);
		this.tree = tree;
	}

	/** Returns the element type of such multisets in natural order, for nesting them. */
	public static <T> ElementType<PmrTreeMultiset<T>> elementType(ElementType<T> type) {
		return elementType(type, null);
	}

	/** Returns the element type of such multisets, for nesting them. */
	public static <T> ElementType<PmrTreeMultiset<T>> elementType(ElementType<T> type,
			@Nullable Comparator<? super T> order) {
		return Views.typeOf(contents(type, order));
	}

	private static <T> Table<T, Void> contents(ElementType<T> type, @Nullable Comparator<? super T> order) {
		return new BTree<>(TableShape.<T>ofSet(type, PmrTreeMultiset::new).withRepeats().orderedBy(order));
	}

	/** Returns the order, or {@code null} if it is the natural one. */
	public @Nullable Comparator<? super T> comparator() {
		return this.tree.comparator();
	}

	/** Reads the first element, or returns {@code null}. */
	public @Nullable T first() {
		return this.tree.keyOrNull(this.tree.first());
	}

	/** Reads the last element, or returns {@code null}. */
	public @Nullable T last() {
		return this.tree.keyOrNull(this.tree.last());
	}

	/** Removes the first element, or returns {@code null}. */
	public @Nullable T pollFirst() {
		return this.tree.pollKey(this.tree.first());
	}

	/** Removes the last element, or returns {@code null}. */
	public @Nullable T pollLast() {
		return this.tree.pollKey(this.tree.last());
	}

	/** Reads the last element before another, or returns {@code null}. */
	public @Nullable T lower(T element) {
		return this.tree.keyOrNull(this.tree.before(element, false));
	}

	/** Reads the last element at or before another, or returns {@code null}. */
	public @Nullable T floor(T element) {
		return this.tree.keyOrNull(this.tree.before(element, true));
	}

	/** Reads the first element at or after another, or returns {@code null}. */
	public @Nullable T ceiling(T element) {
		return this.tree.keyOrNull(this.tree.after(element, true));
	}

	/** Reads the first element after another, or returns {@code null}. */
	public @Nullable T higher(T element) {
		return this.tree.keyOrNull(this.tree.after(element, false));
	}

	/** Returns a live view of the elements between two bounds. */
	public Collection<T> range(T from, boolean fromInclusive, T to, boolean toInclusive) {
		return new MultisetView<>(this.tree.between(from, fromInclusive, to, toInclusive));
	}

	/** Returns a live view of the elements, last first. */
	public Collection<T> descending() {
		return new MultisetView<>(this.tree.reversed());
	}

}
