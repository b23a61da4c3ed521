package dev.requestarena.allocator.internal.derive;

import java.lang.reflect.Method;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;

import org.jspecify.annotations.Nullable;

/**
 * The class as which a collection or map comes back. A hashed one comes back linked, so
 * that it keeps its order.
 */
enum CollectionForm {

	LIST(ArrayList.class), LINKED_LIST(LinkedList.class), DEQUE(ArrayDeque.class), FIXED_LIST(List.class),
	SET(LinkedHashSet.class), TREE_SET(TreeSet.class), ENUM_SET(EnumSet.class), FIXED_SET(Set.class),
	MAP(LinkedHashMap.class), TREE_MAP(TreeMap.class), ENUM_MAP(EnumMap.class), FIXED_MAP(Map.class);

	static final List<CollectionForm> ALL = List.of(values());

	/** The classes that are nothing but their elements, in the order that they have. */
	private static final Pattern PLAIN = Pattern.compile("java\\.util\\.(?!Identity|Weak|Priority|Properties)[^.]+"
			+ "|java\\.util\\.concurrent\\.(CopyOnWrite|Concurrent).*|kotlin\\.collections\\..*"
			+ "|org\\.hibernate\\.collection\\..*|com\\.google\\.common\\.collect\\.\\w*Immutable(List|Set|Map|BiMap).*"
			+ "|dev\\.requestarena\\.container\\.(Pmr|internal\\.).*");

	private static final Pattern FIXED = Pattern
		.compile("Immutable|Collections\\$(Unmodifiable|Empty|Singleton)|kotlin\\.collections\\.Empty");

	private static final ClassValue<Source> SOURCES = new ClassValue<>() {

		@Override
		protected Source computeValue(Class<?> type) {
			Method loaded = !type.getName().startsWith("org.hibernate.") ? null
					: Arrays.stream(type.getMethods())
						.filter((method) -> method.getName().equals("wasInitialized"))
						.findAny()
						.orElse(null);
			return new Source(isPlain(type) ? ofClass(type) : null, loaded);
		}

	};

	final Class<?> type;

	CollectionForm(Class<?> type) {
		this.type = type;
	}

	static boolean isPlain(Class<?> type) {
		return (Collection.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type))
				&& PLAIN.matcher(type.getName()).matches();
	}

	private static CollectionForm ofClass(Class<?> type) {
		boolean fixed = FIXED.matcher(type.getName()).find();
		if (Map.class.isAssignableFrom(type)) {
			return SortedMap.class.isAssignableFrom(type) ? TREE_MAP
					: (type == EnumMap.class) ? ENUM_MAP : fixed ? FIXED_MAP : MAP;
		}
		if (Set.class.isAssignableFrom(type)) {
			return SortedSet.class.isAssignableFrom(type) ? TREE_SET
					: EnumSet.class.isAssignableFrom(type) ? ENUM_SET : fixed ? FIXED_SET : SET;
		}
		return (type == LinkedList.class) ? LINKED_LIST
				: Queue.class.isAssignableFrom(type) ? DEQUE : fixed ? FIXED_LIST : LIST;
	}

	/**
	 * Finds the form of a collection or map.
	 * @param keys the declared class of its elements or keys
	 * @throws Unstorable if it is more than its elements
	 */
	static CollectionForm of(Object value, Class<?> keys) {
		Source source = SOURCES.get(value.getClass());
		CollectionForm form = source.form();
		if (form == null) {
			throw new Unstorable("a " + value.getClass().getName()
					+ " may be more than its elements. Copy them to an ArrayList, a LinkedHashSet or a LinkedHashMap");
		}
		if (!source.isLoaded(value)) {
			throw new Unstorable("Hibernate has not loaded this collection. "
					+ "Fetch it with the query, call Hibernate.initialize, or select a projection without it");
		}
		if ((form == TREE_SET && ((SortedSet<?>) value).comparator() != null)
				|| (form == TREE_MAP && ((SortedMap<?, ?>) value).comparator() != null)) {
			throw new Unstorable("its comparator is code, not data. "
					+ "Use the natural order, or copy it to a LinkedHashSet or a LinkedHashMap");
		}
		return (form == ENUM_SET && !keys.isEnum()) ? SET : (form == ENUM_MAP && !keys.isEnum()) ? MAP : form;
	}

	boolean isSet() {
		return compareTo(SET) >= 0 && compareTo(FIXED_SET) <= 0;
	}

	@SuppressWarnings("JdkObsolete")
	Collection<?> collectionOf(List<?> elements, Class<?> declared) {
		return switch (this) {
			case LINKED_LIST -> new LinkedList<>(elements);
			case DEQUE -> new ArrayDeque<>(elements);
			case FIXED_LIST -> Collections.unmodifiableList(elements);
			case SET -> new LinkedHashSet<>(elements);
			case TREE_SET -> new TreeSet<>(elements);
			case ENUM_SET -> enumSet(elements, declared);
			case FIXED_SET -> Collections.unmodifiableSet(new LinkedHashSet<>(elements));
			default -> elements;
		};
	}

	Map<?, ?> mapOf(List<GenericValues.MapEntry<Object, Object>> entries, Class<?> keys) {
		Map<Object, Object> map = (this == TREE_MAP) ? new TreeMap<>()
				: (this == ENUM_MAP) ? enumMap(keys) : LinkedHashMap.newLinkedHashMap(entries.size());
		entries.forEach((entry) -> map.put(entry.key(), entry.value()));
		return (this == FIXED_MAP) ? Collections.unmodifiableMap(map) : map;
	}

	@SuppressWarnings("unchecked")
	private static <E extends Enum<E>> Set<E> enumSet(List<?> elements, Class<?> type) {
		Set<E> set = EnumSet.noneOf((Class<E>) type);
		set.addAll((List<E>) elements);
		return set;
	}

	@SuppressWarnings("unchecked")
	private static <E extends Enum<E>> Map<Object, Object> enumMap(Class<?> keys) {
		return (Map<Object, Object>) (Map<?, ?>) new EnumMap<E, Object>((Class<E>) keys);
	}

	/** What is known of one class of collections. */
	private record Source(@Nullable CollectionForm form, @Nullable Method loaded) {

		boolean isLoaded(Object value) {
			try {
				return this.loaded == null || Boolean.TRUE.equals(this.loaded.invoke(value));
			}
			catch (ReflectiveOperationException ex) {
				throw new IllegalStateException(ex);
			}
		}

	}

}
