package dev.requestarena.container.internal.view;

import java.util.AbstractList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.ListIterator;
import java.util.Objects;
import java.util.Spliterator;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

import org.jspecify.annotations.Nullable;

import dev.requestarena.container.internal.core.ElementAccess;
import dev.requestarena.container.internal.core.Unboxed;
import dev.requestarena.container.internal.sequence.Sequence;

/**
 * A sequence as a {@link List}: all of it or, in a {@link SubList}, a part.
 *
 * @hidden
 */
@SuppressWarnings("InvalidBlockTag")
public abstract class ListView<T> extends AbstractList<T> {

	final Sequence<T> contents;

	protected ListView(Sequence<T> contents) {
		this.contents = contents;
	}

	/** Returns where this list starts in the sequence. */
	int offset() {
		return 0;
	}

	/** Follows each change of the contents' state that was made through this list. */
	void resized(int change) {
	}

	/** Every operation starts here, which checks that the list can be used. */
	@Override
	public int size() {
		return this.contents.count();
	}

	final long locate(int index) {
		return this.contents.position((long) offset() + Objects.checkIndex(index, size()));
	}

	/** Returns the position before which an insertion at this index goes. */
	final long locateGap(int index) {
		return this.contents.position(offset() + Objects.checkIndex(index, size() + 1L));
	}

	@Override
	public T get(int index) {
		return this.contents.read(locate(index));
	}

	@Override
	public T set(int index, T element) {
		return this.contents.exchange(locate(index), ElementAccess.nonNull(element));
	}

	@Override
	public void add(int index, T element) {
		insert(locateGap(index), element);
	}

	final long insert(long position, T element) {
		long oldSize = this.contents.size;
		try {
			return this.contents.insert(position, ElementAccess.nonNull(element), Unboxed.OBJECT);
		}
		finally {
			resized((int) (this.contents.size - oldSize));
		}
	}

	final long eraseAt(long position, int count) {
		long following = this.contents.erase(position, count);
		resized(-count);
		return following;
	}

	@Override
	public boolean addAll(Collection<? extends T> elements) {
		return addAll(size(), elements);
	}

	@Override
	public boolean addAll(int index, Collection<? extends T> elements) {
		Objects.checkIndex(index, size() + 1L);
		long oldSize = this.contents.size;
		try {
			this.contents.insertAll((long) offset() + index,
					(sink) -> Staging.transfer(elements, this.contents.elements.type, this.contents, sink));
		}
		finally {
			resized((int) (this.contents.size - oldSize));
		}
		return this.contents.size != oldSize;
	}

	@Override
	public T remove(int index) {
		long position = locate(index);
		T old = this.contents.snapshot(position);
		eraseAt(position, 1);
		return old;
	}

	@Override
	public void replaceAll(UnaryOperator<T> operator) {
		Objects.requireNonNull(operator, "operator");
		long position = locateGap(0);
		int version = this.contents.version;
		for (int left = size(); left > 0; left--) {
			T element = ElementAccess.nonNull(operator.apply(this.contents.read(position)));
			this.contents.enter(version);
			this.contents.replace(position, element, Unboxed.OBJECT);
			position = this.contents.after(position);
		}
	}

	@Override
	public boolean remove(@Nullable Object element) {
		int index = indexOf(element);
		if (index >= 0) {
			removeRange(index, index + 1);
		}
		return index >= 0;
	}

	@Override
	protected void removeRange(int from, int to) {
		Objects.checkFromToIndex(from, to, size());
		eraseAt(locateGap(from), to - from);
	}

	@Override
	public boolean removeIf(Predicate<? super T> filter) {
		int erased = this.contents.eraseIf(offset(), offset() + size(), filter);
		resized(-erased);
		return erased > 0;
	}

	@Override
	public boolean removeAll(Collection<?> elements) {
		return removeIf(elements::contains);
	}

	@Override
	public boolean retainAll(Collection<?> elements) {
		return removeIf(Predicate.not(elements::contains));
	}

	@Override
	public void sort(@Nullable Comparator<? super T> order) {
		this.contents.sort(offset(), offset() + size(), order);
		resized(0);
	}

	@Override
	public boolean contains(@Nullable Object element) {
		return indexOf(element) >= 0;
	}

	@Override
	public int indexOf(@Nullable Object element) {
		int size = size();
		long position = locateGap(0);
		for (int i = 0; i < size && element != null; i++) {
			if (this.contents.matches(position, element)) {
				return i;
			}
			position = this.contents.after(position);
		}
		return -1;
	}

	@Override
	public int lastIndexOf(@Nullable Object element) {
		long position = locateGap(size());
		for (int i = size() - 1; i >= 0 && element != null; i--) {
			position = this.contents.before(position);
			if (this.contents.matches(position, element)) {
				return i;
			}
		}
		return -1;
	}

	@Override
	public Iterator<T> iterator() {
		return listIterator(0);
	}

	@Override
	public ListIterator<T> listIterator(int index) {
		return new ListViewIterator<>(this, index);
	}

	@Override
	public Spliterator<T> spliterator() {
		return Unsplit.of(this.contents, this, Spliterator.ORDERED | Spliterator.NONNULL);
	}

	@Override
	public List<T> subList(int from, int to) {
		Objects.checkFromToIndex(from, to, size());
		return this.contents.isIndexed() ? new SubList.Indexed<>(this, from, to) : new SubList<>(this, from, to);
	}

	@Override
	public String toString() {
		return this.contents.describe(this, super::toString);
	}

}
