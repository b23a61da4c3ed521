package dev.requestarena.json.internal.estimate;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;

/** The sizes of the JDK's collections as Jackson fills them, without their elements. */
final class CollectionSizes {

	private static final long LIST = ObjectSizes.shallow(ArrayList.class);

	private static final long MAP = ObjectSizes.shallow(LinkedHashMap.class);

	/** A hash, a key, a value and three links. A tree's entry is no larger. */
	static final long ENTRY = ObjectSizes.withReferences(6);

	private CollectionSizes() {
	}

	static long collection(Class<?> type, long count) {
		if (Set.class.isAssignableFrom(type)) {
			return ObjectSizes.withReferences(1) + map(type, count);
		}
		if (type.isAssignableFrom(ArrayList.class) || type == ArrayDeque.class) {
			return list(count, 10);
		}
		return LIST + ObjectSizes.withReferences(3) * (count + 1);
	}

	static long list(long count, long firstCapacity) {
		long capacity = firstCapacity;
		while (capacity < count) {
			capacity += Math.max(capacity / 2, 1);
		}
		return LIST + ((count > 0) ? ObjectSizes.array(capacity, ObjectSizes.REFERENCE) : 0);
	}

	static long map(Class<?> type, long count) {
		boolean tree = SortedMap.class.isAssignableFrom(type) || SortedSet.class.isAssignableFrom(type);
		return MAP + count * ENTRY + ((count > 0 && !tree) ? table(count, 16) : 0);
	}

	/** For {@code Object}, Jackson starts a map of one or two entries small. */
	static long untypedMap(long count) {
		return (count == 0 || count > 2) ? map(Map.class, count) : MAP + count * ENTRY + table(count, 2);
	}

	private static long table(long count, long firstSlots) {
		long slots = firstSlots;
		while (slots * 3 / 4 < count) {
			slots *= 2;
		}
		return ObjectSizes.array(slots, ObjectSizes.REFERENCE);
	}

}
