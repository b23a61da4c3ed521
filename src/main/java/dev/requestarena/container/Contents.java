package dev.requestarena.container;

import java.security.SecureRandom;
import java.util.Collection;
import java.util.Iterator;
import java.util.function.ToLongFunction;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;

/**
 * Seeded hashes and comparisons of whole collections, with nothing for each element on
 * the heap.
 */
final class Contents {

	private static final long SEED = new SecureRandom().nextLong();

	private Contents() {
	}

	/** Mixes a number into a hash. */
	static long mix(long hash, long number) {
		return ElementTypes.LONG.hashLong(number, hash);
	}

	static long hash(ElementType<?> type, @Nullable Object element, long seed) {
		return (element != null) ? type.hash(element, seed) : seed;
	}

	static long hashInOrder(Collection<?> elements, ElementType<?> type, long seed) {
		long hash = seed;
		for (Object element : elements) {
			hash = mix(hash, hash(type, element, seed));
		}
		return mix(hash, elements.size());
	}

	static long hashInAnyOrder(Collection<?> elements, ToLongFunction<@Nullable Object> hasher, long seed) {
		long sum = 0;
		for (Object element : elements) {
			sum += hasher.applyAsLong(element);
		}
		return mix(seed, sum);
	}

	/** Tells whether the other is of the same class, and has each element as often. */
	static boolean areEqualInAnyOrder(CursorCollection<?> ours, @Nullable Object other) {
		if (!(other instanceof Collection<?> theirs) || theirs.getClass() != ours.getClass()
				|| theirs.size() != ours.size()) {
			return false;
		}
		if (ours.equalsInOrder(theirs)) {
			return true;
		}
		try (var positions = new PmrHashMultimap<>(ElementTypes.LONG, ElementTypes.LONG,
				new SpillingAllocator(ours.body().allocator()))) {
			for (Cursor cursor = ours.cursor(); cursor.hasNext();) {
				long position = cursor.next();
				positions.putLong(ours.hashOf(ours.read(position), SEED), position);
			}
			for (Object element : theirs) {
				if (!removeMatch(positions.get(ours.hashOf(element, SEED)).iterator(), ours, element)) {
					return false;
				}
			}
			return true;
		}
	}

	private static boolean removeMatch(Iterator<Long> positions, CursorCollection<?> ours, Object element) {
		while (positions.hasNext()) {
			if (ours.read(positions.next()).equals(element)) {
				positions.remove();
				return true;
			}
		}
		return false;
	}

}
