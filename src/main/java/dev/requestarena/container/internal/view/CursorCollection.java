package dev.requestarena.container.internal.view;

import java.util.AbstractCollection;
import java.util.Collection;
import java.util.Iterator;
import java.util.Spliterator;
import java.util.function.Consumer;

import org.jspecify.annotations.Nullable;

import dev.requestarena.container.internal.core.Contents;
import dev.requestarena.container.internal.core.Cursor;

/**
 * A collection that is neither a list nor a set, over a cursor.
 *
 * @hidden
 */
@SuppressWarnings("InvalidBlockTag")
public abstract class CursorCollection<E> extends AbstractCollection<E> {

	abstract Contents contents();

	/** Enters the contents and starts a pass. */
	abstract Cursor cursor();

	abstract E read(long position);

	@Override
	public Iterator<E> iterator() {
		return new CursorIterator<>(contents(), cursor(), this::read);
	}

	/** Tells whether the order of iteration is defined. */
	abstract boolean isOrdered();

	@Override
	public Spliterator<E> spliterator() {
		return Unsplit.of(contents(), this, Spliterator.NONNULL | (isOrdered() ? Spliterator.ORDERED : 0));
	}

	@Override
	public boolean addAll(Collection<? extends E> elements) {
		long oldSize = contents().count();
		stage(elements, this::add);
		return contents().size != oldSize;
	}

	/** Passes on elements that may come from a view of this collection. */
	abstract void stage(Collection<? extends E> elements, Consumer<E> action);

	/** Returns the seeded hash of an element. */
	abstract long hashOf(Object element, long seed);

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

	@Override
	public String toString() {
		return contents().describe(this, super::toString);
	}

}
