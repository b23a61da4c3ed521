package dev.requestarena.allocator;

import java.util.Objects;

/**
 * Two values as one element, whose type {@link ElementTypes#pair} gives. Pairs are
 * ordered by their first value, then their second. A pair is an immutable object on the
 * heap; any thread may use it that may use its values.
 */
public record Pair<A, B>(A first, B second) implements Comparable<Pair<A, B>> {

	/** Refuses {@code null}. */
	public Pair {
		Objects.requireNonNull(first, "first");
		Objects.requireNonNull(second, "second");
	}

	/**
	 * {@inheritDoc}
	 * @throws ClassCastException if the values are not {@link Comparable}
	 */
	@Override
	@SuppressWarnings("unchecked")
	public int compareTo(Pair<A, B> other) {
		int order = ((Comparable<A>) this.first).compareTo(other.first);
		return (order != 0) ? order : ((Comparable<B>) this.second).compareTo(other.second);
	}

}
