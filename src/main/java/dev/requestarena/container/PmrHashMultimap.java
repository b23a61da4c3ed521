package dev.requestarena.container;

import java.util.Collection;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.PolymorphicAllocator;

/**
 * A hashed {@link Collection} of entries whose keys may repeat, as C++'s
 * {@code std::pmr::unordered_multimap}. The entries of one key stay together, oldest
 * first. See {@link PmrContainer} for threads and lifetime.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
public final class PmrHashMultimap<K, V> extends MultimapView<K, V> implements PmrContainer<PmrHashMultimap<K, V>> {

	/** Creates an empty multimap over the default resource. */
	public PmrHashMultimap(ElementType<K> keys, ElementType<V> values) {
		this(keys, values, PolymorphicAllocator.of());
	}

	/** Creates an empty multimap, which allocates nothing yet. */
	public PmrHashMultimap(ElementType<K> keys, ElementType<V> values, Allocator<Byte> allocator) {
		this(Body.open(body(keys, values), allocator));
	}

	private PmrHashMultimap(TableBody<K, V> body) {
		super(new Range<>(body));
	}

	/** Returns the element type of such multimaps, for nesting them. */
	public static <K, V> ElementType<PmrHashMultimap<K, V>> elementType(ElementType<K> keys, ElementType<V> values) {
		return new NestedType<>(body(keys, values));
	}

	private static <K, V> TableBody<K, V> body(ElementType<K> keys, ElementType<V> values) {
		return Layout.<K, V>ofMap(keys, values, PmrHashMultimap::new).withRepeats().hashed();
	}

	/** Makes the table large enough for so many distinct keys. */
	public void reserve(int count) {
		this.range.body.enter();
		this.range.body.reserve(count);
	}

}
