package dev.requestarena.container;

import java.util.Collection;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collector;
import java.util.stream.Collectors;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;

/**
 * Collects a stream into a container, as {@link Collectors} does into {@code java.util}.
 * Each element leaves the heap as it arrives.
 * <p>
 * Where no allocator is given, a collector takes the default resource of the moment that
 * it is made. So make one where it is used, and do not keep it in a field. A parallel
 * stream needs an allocator that any thread may use, such as that of a shared arena.
 */
public final class PmrCollectors {

	private PmrCollectors() {
	}

	/** Collects into a vector over the default resource, in the stream's order. */
	public static <T> Collector<T, ?, PmrVector<T>> toVector(Class<T> type) {
		return toVector(ElementTypes.of(type));
	}

	/** Collects into a vector, in the stream's order. */
	public static <T> Collector<T, ?, PmrVector<T>> toVector(Class<T> type, Allocator<Byte> allocator) {
		return toVector(ElementTypes.of(type), allocator);
	}

	/** Collects into a vector over the default resource, in the stream's order. */
	public static <T> Collector<T, ?, PmrVector<T>> toVector(ElementType<T> type) {
		return toVector(type, PolymorphicAllocator.of());
	}

	/** Collects into a vector, in the stream's order. */
	public static <T> Collector<T, ?, PmrVector<T>> toVector(ElementType<T> type, Allocator<Byte> allocator) {
		return into(() -> new PmrVector<>(type, allocator));
	}

	/** Collects into a hashed set over the default resource. */
	public static <T> Collector<T, ?, PmrHashSet<T>> toSet(Class<T> type) {
		return toSet(ElementTypes.of(type));
	}

	/** Collects into a hashed set. */
	public static <T> Collector<T, ?, PmrHashSet<T>> toSet(Class<T> type, Allocator<Byte> allocator) {
		return toSet(ElementTypes.of(type), allocator);
	}

	/** Collects into a hashed set over the default resource. */
	public static <T> Collector<T, ?, PmrHashSet<T>> toSet(ElementType<T> type) {
		return toSet(type, PolymorphicAllocator.of());
	}

	/** Collects into a hashed set. */
	public static <T> Collector<T, ?, PmrHashSet<T>> toSet(ElementType<T> type, Allocator<Byte> allocator) {
		return into(() -> new PmrHashSet<>(type, allocator));
	}

	/**
	 * Collects into a hashed map over the default resource. A key that occurs twice is an
	 * {@link IllegalStateException}.
	 */
	public static <T, K, V> Collector<T, ?, PmrHashMap<K, V>> toMap(Class<K> keys, Class<V> values,
			Function<? super T, ? extends K> key, Function<? super T, ? extends V> value) {
		return toMap(ElementTypes.of(keys), ElementTypes.of(values), key, value, PolymorphicAllocator.of());
	}

	/**
	 * Collects into a hashed map. A key that occurs twice is an
	 * {@link IllegalStateException}.
	 */
	public static <T, K, V> Collector<T, ?, PmrHashMap<K, V>> toMap(ElementType<K> keys, ElementType<V> values,
			Function<? super T, ? extends K> key, Function<? super T, ? extends V> value, Allocator<Byte> allocator) {
		return intoMap(() -> new PmrHashMap<>(keys, values, allocator), key, value, (map, each, itsValue) -> {
			if (map.putIfAbsent(each, itsValue) != null) {
				throw new IllegalStateException(
						"The key " + each + " occurs twice. Give toMap a function that merges the values.");
			}
		});
	}

	/**
	 * Collects into a hashed map over the default resource.
	 * @param merge makes one value of two with the same key, the earlier first
	 */
	public static <T, K, V> Collector<T, ?, PmrHashMap<K, V>> toMap(Class<K> keys, Class<V> values,
			Function<? super T, ? extends K> key, Function<? super T, ? extends V> value, BinaryOperator<V> merge) {
		return toMap(ElementTypes.of(keys), ElementTypes.of(values), key, value, merge, PolymorphicAllocator.of());
	}

	/**
	 * Collects into a hashed map.
	 * @param merge makes one value of two with the same key, the earlier first
	 */
	public static <T, K, V> Collector<T, ?, PmrHashMap<K, V>> toMap(ElementType<K> keys, ElementType<V> values,
			Function<? super T, ? extends K> key, Function<? super T, ? extends V> value, BinaryOperator<V> merge,
			Allocator<Byte> allocator) {
		return intoMap(() -> new PmrHashMap<>(keys, values, allocator), key, value,
				(map, each, itsValue) -> map.merge(each, itsValue, merge));
	}

	private static <T, C extends Collection<T> & PmrContainer<C>> Collector<T, ?, C> into(Supplier<C> empty) {
		return Collector.<T, C>of(empty, (container, element) -> container.add(element), (left, right) -> {
			try (right) {
				right.forEach((element) -> left.add(element));
			}
			return left;
		});
	}

	private static <T, K, V> Collector<T, ?, PmrHashMap<K, V>> intoMap(Supplier<PmrHashMap<K, V>> empty,
			Function<? super T, ? extends K> key, Function<? super T, ? extends V> value, Insertion<K, V> insertion) {
		return Collector.<T, PmrHashMap<K, V>>of(empty,
				(map, element) -> insertion.insert(map, key.apply(element), value.apply(element)), (left, right) -> {
					try (right) {
						right.forEach((each, itsValue) -> insertion.insert(left, each, itsValue));
					}
					return left;
				});
	}

	private interface Insertion<K, V> {

		void insert(PmrHashMap<K, V> map, K key, V value);

	}

}
