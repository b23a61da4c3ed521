package dev.requestarena.container;

import java.util.Collection;
import java.util.Comparator;
import java.util.Map;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.PolymorphicAllocator;
import org.jspecify.annotations.Nullable;

/**
 * A sorted {@link Collection} of entries whose keys may repeat, as C++'s
 * {@code std::pmr::multimap}. The entries of one key come oldest first. See
 * {@link PmrContainer} for threads and lifetime.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
public final class PmrTreeMultimap<K, V> extends MultimapView<K, V> implements PmrContainer<PmrTreeMultimap<K, V>> {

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
		this(Body.open(body(keys, values, order), allocator));
	}

	private PmrTreeMultimap(TableBody<K, V> body) {
		super(new TreeRange<>(body));
	}

	/** Returns the element type of such multimaps in natural order, for nesting them. */
	public static <K, V> ElementType<PmrTreeMultimap<K, V>> elementType(ElementType<K> keys, ElementType<V> values) {
		return elementType(keys, values, null);
	}

	/** Returns the element type of such multimaps, for nesting them. */
	public static <K, V> ElementType<PmrTreeMultimap<K, V>> elementType(ElementType<K> keys, ElementType<V> values,
			@Nullable Comparator<? super K> order) {
		return new NestedType<>(body(keys, values, order));
	}

	private static <K, V> TableBody<K, V> body(ElementType<K> keys, ElementType<V> values,
			@Nullable Comparator<? super K> order) {
		return Layout.<K, V>ofMap(keys, values, PmrTreeMultimap::new).withRepeats().ordered(order);
	}

	private TreeRange<K, V> tree() {
		return (TreeRange<K, V>) this.range;
	}

	/** Returns the order, or {@code null} if it is the natural one. */
	public @Nullable Comparator<? super K> comparator() {
		return tree().comparator();
	}

	/** Reads the first entry, or returns {@code null}. */
	public Map.@Nullable Entry<K, V> firstEntry() {
		return tree().entryOrNull(tree().first());
	}

	/** Reads the last entry, or returns {@code null}. */
	public Map.@Nullable Entry<K, V> lastEntry() {
		return tree().entryOrNull(tree().last());
	}

	/** Removes the first entry, or returns {@code null}. */
	public Map.@Nullable Entry<K, V> pollFirstEntry() {
		return tree().pollEntry(tree().first());
	}

	/** Removes the last entry, or returns {@code null}. */
	public Map.@Nullable Entry<K, V> pollLastEntry() {
		return tree().pollEntry(tree().last());
	}

	/** Reads the last entry before a key, or returns {@code null}. */
	public Map.@Nullable Entry<K, V> lowerEntry(K key) {
		return tree().entryOrNull(tree().before(key, false));
	}

	/** Reads the last entry at or before a key, or returns {@code null}. */
	public Map.@Nullable Entry<K, V> floorEntry(K key) {
		return tree().entryOrNull(tree().before(key, true));
	}

	/** Reads the first entry at or after a key, or returns {@code null}. */
	public Map.@Nullable Entry<K, V> ceilingEntry(K key) {
		return tree().entryOrNull(tree().after(key, true));
	}

	/** Reads the first entry after a key, or returns {@code null}. */
	public Map.@Nullable Entry<K, V> higherEntry(K key) {
		return tree().entryOrNull(tree().after(key, false));
	}

	/** Returns a live view of the entries between two bounds. */
	public Collection<Map.Entry<K, V>> range(K from, boolean fromInclusive, K to, boolean toInclusive) {
		return new MultimapView<>(tree().between(from, fromInclusive, to, toInclusive));
	}

	/** Returns a live view of the entries, last first. */
	public Collection<Map.Entry<K, V>> descending() {
		return new MultimapView<>(tree().reversed());
	}

}
