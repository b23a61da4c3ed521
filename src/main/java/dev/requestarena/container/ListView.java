package dev.requestarena.container;

import java.util.AbstractList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.ListIterator;
import java.util.Objects;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Predicate;

import org.jspecify.annotations.Nullable;

/**
 * A list body as a {@link List}: all of it or, in a {@link SubList}, a part.
 */
abstract class ListView<T> extends AbstractList<T> {

	final ListBody<T> body;

	ListView(ListBody<T> body) {
		this.body = body;
	}

	/** Returns the body's index of this list's first element. */
	int offset() {
		return 0;
	}

	/** Follows each change of the body's state that was made through this list. */
	void resized(int change) {
	}

	/** Every operation starts here, which checks that the list can be used. */
	@Override
	public int size() {
		return this.body.count();
	}

	final long locate(int index) {
		return this.body.position((long) offset() + Objects.checkIndex(index, size()));
	}

	/** Returns the position before which an insertion at this index goes. */
	final long locateGap(int index) {
		return this.body.position(offset() + Objects.checkIndex(index, size() + 1L));
	}

	@Override
	public T get(int index) {
		return this.body.read(locate(index));
	}

	@Override
	public T set(int index, T element) {
		long position = locate(index);
		T old = this.body.snapshot(position);
		this.body.replace(position, Datum.nonNull(element), Datum.OBJECT);
		return old;
	}

	@Override
	public void add(int index, T element) {
		insert(locateGap(index), element);
	}

	final long insert(long position, T element) {
		long oldSize = this.body.size;
		try {
			return this.body.insert(position, Datum.nonNull(element), Datum.OBJECT);
		}
		finally {
			resized((int) (this.body.size - oldSize));
		}
	}

	final long eraseAt(long position, int count) {
		long following = this.body.erase(position, count);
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
		long oldSize = this.body.size;
		try {
			this.body.insertAll((long) offset() + index, elements);
		}
		finally {
			resized((int) (this.body.size - oldSize));
		}
		return this.body.size != oldSize;
	}

	@Override
	public T remove(int index) {
		long position = locate(index);
		T old = this.body.snapshot(position);
		eraseAt(position, 1);
		return old;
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
		int erased = this.body.eraseIf(offset(), offset() + size(), filter);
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
		this.body.sort(offset(), (long) offset() + size(), order);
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
			if (this.body.matches(position, element)) {
				return i;
			}
			position = this.body.after(position);
		}
		return -1;
	}

	@Override
	public int lastIndexOf(@Nullable Object element) {
		long position = locateGap(size());
		for (int i = size() - 1; i >= 0 && element != null; i--) {
			position = this.body.before(position);
			if (this.body.matches(position, element)) {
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
		return Spliterators.spliterator(this, Spliterator.ORDERED | Spliterator.NONNULL);
	}

	@Override
	public List<T> subList(int from, int to) {
		Objects.checkFromToIndex(from, to, size());
		return this.body.isIndexed() ? new SubList.Indexed<>(this, from, to) : new SubList<>(this, from, to);
	}

	@Override
	public String toString() {
		return this.body.describe(this, super::toString);
	}

}
