package dev.requestarena.container;

import java.util.AbstractCollection;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Spliterator;
import java.util.Spliterators;

import org.jspecify.annotations.Nullable;

/**
 * A collection that is neither a list nor a set, over a body's cursor.
 */
abstract class CursorCollection<E> extends AbstractCollection<E> {

	abstract Body body();

	/** Enters the body and starts a pass. */
	abstract Cursor cursor();

	abstract E read(long position);

	@Override
	public Iterator<E> iterator() {
		return new CursorIterator<>(body(), cursor(), this::read);
	}

	/** Tells whether the order of iteration is defined. */
	abstract boolean isOrdered();

	@Override
	public Spliterator<E> spliterator() {
		return Spliterators.spliterator(this, Spliterator.NONNULL | (isOrdered() ? Spliterator.ORDERED : 0));
	}

	@Override
	public boolean addAll(Collection<? extends E> elements) {
		body().enter();
		elements(elements, body()).forEach(this::add);
		return !elements.isEmpty();
	}

	/** Returns elements that can be walked while they are added to the target. */
	static <E> Collection<? extends E> elements(Collection<? extends E> source, Body target) {
		return (source instanceof PmrContainer && !Body.of(source).isSameAs(target)) ? source : new ArrayList<>(source);
	}

	/** Tells whether the other is of this class, with equal elements in this order. */
	final boolean equalsInOrder(@Nullable Object other) {
		if (!(other instanceof Collection<?> that) || that.getClass() != getClass() || that.size() != size()) {
			return false;
		}
		Iterator<?> theirs = that.iterator();
		for (E element : this) {
			if (!element.equals(theirs.next())) {
				return false;
			}
		}
		return true;
	}

	/** Adds the elements' hash codes, which suits equality with or without order. */
	final int sumOfHashCodes() {
		int sum = 0;
		for (E element : this) {
			sum += element.hashCode();
		}
		return sum;
	}

	static Map<Object, Integer> tally(Collection<?> elements) {
		Map<Object, Integer> counts = new HashMap<>();
		elements.forEach((element) -> counts.merge(element, 1, Integer::sum));
		return counts;
	}

}
