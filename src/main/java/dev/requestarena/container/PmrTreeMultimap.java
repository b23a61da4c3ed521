package dev.requestarena.container;

import java.util.Collection;
import java.util.Comparator;
import java.util.Map;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.internal.core.Contents;
import dev.requestarena.container.internal.table.Table;
import dev.requestarena.container.internal.table.TableShape;
import dev.requestarena.container.internal.tree.BTree;
import dev.requestarena.container.internal.view.MultimapView;
import dev.requestarena.container.internal.view.TreeRange;
import dev.requestarena.container.internal.view.Views;

/**
 * A sorted {@link Collection} of entries whose keys may repeat, as C++'s
 * {@code std::pmr::multimap}. The entries of one key come oldest first. See
 * {@link PmrContainer} for threads and lifetime.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
public final class PmrTreeMultimap<K, V> extends MultimapView<K, V> implements PmrContainer<PmrTreeMultimap<K, V>> {

	private final TreeRange<K, V> tree;

	/** Creates an empty multimap in natural order, over the default resource. */
	public PmrTreeMultimap(ElementType<K> keys, ElementType<V> values) {
		this(keys, values, PolymorphicAllocator.of());
	}

	/** Creates an empty multimap in natural order, which allocates nothing yet. */
	public PmrTreeMultimap(ElementType<K> keys, ElementType<V> values, Allocator<Byte> allocator) {
		this(keys, values, null, allocator);
	}

	/** Creates an empty multimap over the default resource. */
	public PmrTreeMultimap(ElementType<K> keys, ElementType<V> values, @Nullable Comparator<? super K> order) {
		this(keys, values, order, PolymorphicAllocator.of());
	}

	/** Creates an empty multimap, which allocates nothing yet. */
	public PmrTreeMultimap(ElementType<K> keys, ElementType<V> values, @Nullable Comparator<? super K> order,
			Allocator<Byte> allocator) {
		this(Contents.open(contents(keys, values, order), allocator));
	}

	private PmrTreeMultimap(Table<K, V> contents) {
		TreeRange<K, V> tree = new TreeRange<>(contents);
		super(tree);
		this.tree = tree;
	}

	/** Returns the element type of such multimaps in natural order, for nesting them. */
	public static <K, V> ElementType<PmrTreeMultimap<K, V>> elementType(ElementType<K> keys, ElementType<V> values) {
		return elementType(keys, values, null);
	}

	/** Returns the element type of such multimaps, for nesting them. */
	public static <K, V> ElementType<PmrTreeMultimap<K, V>> elementType(ElementType<K> keys, ElementType<V> values,
			@Nullable Comparator<? super K> order) {
		return Views.typeOf(contents(keys, values, order));
	}

	private static <K, V> Table<K, V> contents(ElementType<K> keys, ElementType<V> values,
			@Nullable Comparator<? super K> order) {
		return new BTree<>(TableShape.<K, V>ofMap(keys, values, PmrTreeMultimap::new).withRepeats().orderedBy(order));
	}

	/** Returns the order, or {@code null} if it is the natural one. */
	public @Nullable Comparator<? super K> comparator() {
		return this.tree.comparator();
	}

	/** Reads the first entry, or returns {@code null}. */
	public Map.@Nullable Entry<K, V> firstEntry() {
		return this.tree.entryOrNull(this.tree.first());
	}

	/** Reads the last entry, or returns {@code null}. */
	public Map.@Nullable Entry<K, V> lastEntry() {
		return this.tree.entryOrNull(this.tree.last());
	}

	/** Removes the first entry, or returns {@code null}. */
	public Map.@Nullable Entry<K, V> pollFirstEntry() {
		return this.tree.pollEntry(this.tree.first());
	}

	/** Removes the last entry, or returns {@code null}. */
	public Map.@Nullable Entry<K, V> pollLastEntry() {
		return this.tree.pollEntry(this.tree.last());
	}

	/** Reads the last entry before a key, or returns {@code null}. */
	public Map.@Nullable Entry<K, V> lowerEntry(K key) {
		return this.tree.entryOrNull(this.tree.before(key, false));
	}

	/** Reads the last entry at or before a key, or returns {@code null}. */
	public Map.@Nullable Entry<K, V> floorEntry(K key) {
		return this.tree.entryOrNull(this.tree.before(key, true));
	}

	/** Reads the first entry at or after a key, or returns {@code null}. */
	public Map.@Nullable Entry<K, V> ceilingEntry(K key) {
		return this.tree.entryOrNull(this.tree.after(key, true));
	}

	/** Reads the first entry after a key, or returns {@code null}. */
	public Map.@Nullable Entry<K, V> higherEntry(K key) {
		return this.tree.entryOrNull(this.tree.after(key, false));
	}

	/** Returns a live view of the entries between two bounds. */
	public Collection<Map.Entry<K, V>> range(K from, boolean fromInclusive, K to, boolean toInclusive) {
		return new MultimapView<>(this.tree.between(from, fromInclusive, to, toInclusive));
	}

	/** Returns a live view of the entries, last first. */
	public Collection<Map.Entry<K, V>> descending() {
		return new MultimapView<>(this.tree.reversed());
	}

}
