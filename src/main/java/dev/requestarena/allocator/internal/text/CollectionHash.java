package dev.requestarena.allocator.internal.text;

import java.util.Collection;
import java.util.function.ToLongFunction;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.ElementType;

/** Seeded hashes of whole collections, made of their elements' hashes. */
public final class CollectionHash {

	private CollectionHash() {
	}

	public static long of(ElementType<?> type, @Nullable Object element, long seed) {
		return (element != null) ? type.hash(element, seed) : seed;
	}

	public static long inOrder(Collection<?> elements, ElementType<?> type, long seed) {
		long hash = seed;
		for (Object element : elements) {
			hash = SeededHash.ofWords(hash, of(type, element, seed), seed);
		}
		return SeededHash.ofWords(hash, elements.size(), seed);
	}

	public static long inAnyOrder(Collection<?> elements, ToLongFunction<@Nullable Object> hasher, long seed) {
		long sum = 0;
		for (Object element : elements) {
			sum += hasher.applyAsLong(element);
		}
		return SeededHash.ofLong(sum, seed);
	}

}
