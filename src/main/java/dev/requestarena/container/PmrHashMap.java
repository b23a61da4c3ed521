package dev.requestarena.container;

import java.util.Map;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.internal.core.Contents;
import dev.requestarena.container.internal.hash.ProbingTable;
import dev.requestarena.container.internal.table.Table;
import dev.requestarena.container.internal.table.TableShape;
import dev.requestarena.container.internal.view.PrimitiveMap;
import dev.requestarena.container.internal.view.Range;
import dev.requestarena.container.internal.view.Views;

/**
 * A hashed {@link Map}, as C++'s {@code std::pmr::unordered_map}. Its hash has a random
 * seed, so its order differs from one to the next. One that was bound from JSON keeps the
 * order of the document instead, as do its copies, and new keys come last; with whole
 * numbers as keys, it may lose that order when one is added after a removal. Methods with
 * {@code long}, {@code double} and byte-range parameters do not box. See
 * {@link PmrContainer} for threads and lifetime.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
public final class PmrHashMap<K, V> extends PrimitiveMap<K, V> implements PmrContainer<PmrHashMap<K, V>> {

	/** Creates an empty map over the default resource. */
	public PmrHashMap(ElementType<K> keys, ElementType<V> values) {
		this(keys, values, PolymorphicAllocator.of());
	}

	/** Creates an empty map, which allocates nothing yet. */
	public PmrHashMap(ElementType<K> keys, ElementType<V> values, Allocator<Byte> allocator) {
		this(Contents.open(contents(keys, values), allocator));
	}

	private PmrHashMap(Table<K, V> contents) {
		super(new Range<>(contents));
	}

	/** Returns the element type of such maps, for nesting them. */
	public static <K, V> ElementType<PmrHashMap<K, V>> elementType(ElementType<K> keys, ElementType<V> values) {
		return Views.typeOf(contents(keys, values));
	}

	private static <K, V> Table<K, V> contents(ElementType<K> keys, ElementType<V> values) {
		return ProbingTable.of(TableShape.<K, V>ofMap(keys, values, PmrHashMap::new));
	}

	/** Makes the table large enough for so many distinct keys. */
	public void reserve(int count) {
		((Table<?, ?>) Views.contentsOf(this)).reserve(count);
	}

}
