package dev.requestarena.container;

import java.util.Comparator;
import java.util.NavigableMap;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.internal.core.Contents;
import dev.requestarena.container.internal.table.Table;
import dev.requestarena.container.internal.table.TableShape;
import dev.requestarena.container.internal.tree.BTree;
import dev.requestarena.container.internal.view.NavigableMapView;
import dev.requestarena.container.internal.view.TreeRange;
import dev.requestarena.container.internal.view.Views;

/**
 * A {@link NavigableMap} in a B-tree, as C++'s {@code std::pmr::map}. In natural order,
 * methods with {@code long}, {@code double} and byte-range parameters do not box. See
 * {@link PmrContainer} for threads and lifetime.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
public final class PmrTreeMap<K, V> extends NavigableMapView<K, V> implements PmrContainer<PmrTreeMap<K, V>> {

	/** Creates an empty map in natural order, over the default resource. */
	public PmrTreeMap(ElementType<K> keys, ElementType<V> values) {
		this(keys, values, PolymorphicAllocator.of());
	}

	/** Creates an empty map in natural order, which allocates nothing yet. */
	public PmrTreeMap(ElementType<K> keys, ElementType<V> values, Allocator<Byte> allocator) {
		this(keys, values, null, allocator);
	}

	/** Creates an empty map over the default resource. */
	public PmrTreeMap(ElementType<K> keys, ElementType<V> values, @Nullable Comparator<? super K> order) {
		this(keys, values, order, PolymorphicAllocator.of());
	}

	/** Creates an empty map, which allocates nothing yet. */
	public PmrTreeMap(ElementType<K> keys, ElementType<V> values, @Nullable Comparator<? super K> order,
			Allocator<Byte> allocator) {
		this(Contents.open(contents(keys, values, order), allocator));
	}

	private PmrTreeMap(Table<K, V> contents) {
		super(new TreeRange<>(contents));
	}

	/** Returns the element type of such maps in natural order, for nesting them. */
	public static <K, V> ElementType<PmrTreeMap<K, V>> elementType(ElementType<K> keys, ElementType<V> values) {
		return elementType(keys, values, null);
	}

	/** Returns the element type of such maps, for nesting them. */
	public static <K, V> ElementType<PmrTreeMap<K, V>> elementType(ElementType<K> keys, ElementType<V> values,
			@Nullable Comparator<? super K> order) {
		return Views.typeOf(contents(keys, values, order));
	}

	private static <K, V> Table<K, V> contents(ElementType<K> keys, ElementType<V> values,
			@Nullable Comparator<? super K> order) {
		return new BTree<>(TableShape.<K, V>ofMap(keys, values, PmrTreeMap::new).orderedBy(order));
	}

}
