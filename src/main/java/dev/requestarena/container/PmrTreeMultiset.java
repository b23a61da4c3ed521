package dev.requestarena.container;

import java.util.Collection;
import java.util.Comparator;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.PolymorphicAllocator;
import org.jspecify.annotations.Nullable;

/**
 * A sorted {@link Collection} whose elements may repeat, as C++'s
 * {@code std::pmr::multiset}. Elements that compare as equal come oldest first. See
 * {@link PmrContainer} for threads and lifetime.
 *
 * @param <T> the type of the elements
 */
public final class PmrTreeMultiset<T> extends MultisetView<T> implements PmrContainer<PmrTreeMultiset<T>> {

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
		this(Body.open(body(type, order), allocator));
	}

	private PmrTreeMultiset(TableBody<T, Void> body) {
		super(new TreeRange<>(body));
	}

	/** Returns the element type of such multisets in natural order, for nesting them. */
	public static <T> ElementType<PmrTreeMultiset<T>> elementType(ElementType<T> type) {
		return elementType(type, null);
	}

	/** Returns the element type of such multisets, for nesting them. */
	public static <T> ElementType<PmrTreeMultiset<T>> elementType(ElementType<T> type,
			@Nullable Comparator<? super T> order) {
		return new NestedType<>(body(type, order));
	}

	private static <T> TableBody<T, Void> body(ElementType<T> type, @Nullable Comparator<? super T> order) {
		return Layout.<T>ofSet(type, PmrTreeMultiset::new).withRepeats().ordered(order);
	}

	private TreeRange<T, Void> tree() {
		return (TreeRange<T, Void>) this.range;
	}

	/** Returns the order, or {@code null} if it is the natural one. */
	public @Nullable Comparator<? super T> comparator() {
		return tree().comparator();
	}

	/** Reads the first element, or returns {@code null}. */
	public @Nullable T first() {
		return tree().keyOrNull(tree().first());
	}

	/** Reads the last element, or returns {@code null}. */
	public @Nullable T last() {
		return tree().keyOrNull(tree().last());
	}

	/** Removes the first element, or returns {@code null}. */
	public @Nullable T pollFirst() {
		return tree().pollKey(tree().first());
	}

	/** Removes the last element, or returns {@code null}. */
	public @Nullable T pollLast() {
		return tree().pollKey(tree().last());
	}

	/** Reads the last element before another, or returns {@code null}. */
	public @Nullable T lower(T element) {
		return tree().keyOrNull(tree().before(element, false));
	}

	/** Reads the last element at or before another, or returns {@code null}. */
	public @Nullable T floor(T element) {
		return tree().keyOrNull(tree().before(element, true));
	}

	/** Reads the first element at or after another, or returns {@code null}. */
	public @Nullable T ceiling(T element) {
		return tree().keyOrNull(tree().after(element, true));
	}

	/** Reads the first element after another, or returns {@code null}. */
	public @Nullable T higher(T element) {
		return tree().keyOrNull(tree().after(element, false));
	}

	/** Returns a live view of the elements between two bounds. */
	public Collection<T> range(T from, boolean fromInclusive, T to, boolean toInclusive) {
		return new MultisetView<>(tree().between(from, fromInclusive, to, toInclusive));
	}

	/** Returns a live view of the elements, last first. */
	public Collection<T> descending() {
		return new MultisetView<>(tree().reversed());
	}

}
