package dev.requestarena.allocator.internal.derive;

import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.ElementType;

/** The element types of the JDK's values that hold others, beside lists and sets. */
public final class GenericValues {

	private GenericValues() {
	}

	public static <T> ElementType<Optional<T>> optional(ElementType<T> value) {
		return MappedType.<Optional<T>, Maybe<T>>exact(Optional.class, maybe(value),
				(optional) -> new Maybe<>(optional.orElse(null)), (stored) -> Optional.ofNullable(stored.value()));
	}

	private static <T> ElementType<Maybe<T>> maybe(ElementType<T> value) {
		return RecordType.of(Maybe.class, List.of(value));
	}

	public static <K, V> ElementType<Map<K, V>> map(ElementType<K> keys, ElementType<V> values) {
		ElementType<MapEntry<K, V>> entries = RecordType.of(MapEntry.class, List.of(keys, values));
		return MappedType.<Map<K, V>, Set<MapEntry<K, V>>>exact(Map.class, CollectionType.set(entries),
				GenericValues::entriesOf, GenericValues::mapOf);
	}

	private static <K, V> Set<MapEntry<K, V>> entriesOf(Map<K, V> map) {
		Set<MapEntry<K, V>> entries = LinkedHashSet.newLinkedHashSet(map.size());
		map.forEach((key, value) -> entries.add(new MapEntry<>(key, value)));
		return entries;
	}

	private static <K, V> Map<K, V> mapOf(Set<MapEntry<K, V>> entries) {
		Map<K, V> map = LinkedHashMap.newLinkedHashMap(entries.size());
		entries.forEach((entry) -> map.put(entry.key(), entry.value()));
		return Collections.unmodifiableMap(map);
	}

	/** Returns the type of arrays of a class that is not primitive. */
	@SuppressWarnings("unchecked")
	static <T> ElementType<T[]> array(Class<?> component, ElementType<T> elements) {
		return MappedType.<T[], List<T>>exact((Class<T[]>) component.arrayType(), CollectionType.list(elements),
				Arrays::asList, (list) -> list.toArray((T[]) Array.newInstance(component, list.size())));
	}

	/** Tells whether a field is of one of these records, which no user has declared. */
	static boolean isOwnField(String name) {
		return name.equals("Maybe.value") || name.equals("MapEntry.key") || name.equals("MapEntry.value");
	}

	record Maybe<T>(@Nullable T value) {
	}

	record MapEntry<K, V>(K key, V value) {
	}

}
