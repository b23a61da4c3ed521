package dev.requestarena.container.internal.view;

import java.util.Collection;
import java.util.NoSuchElementException;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.Predicate;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.BinaryType;
import dev.requestarena.allocator.FloatingType;
import dev.requestarena.allocator.IntegralType;
import dev.requestarena.container.internal.core.Contents;
import dev.requestarena.container.internal.core.Cursor;
import dev.requestarena.container.internal.core.ElementAccess;
import dev.requestarena.container.internal.core.Unboxed;
import dev.requestarena.container.internal.sequence.BinaryHeap;
import dev.requestarena.container.internal.sequence.Discipline;
import dev.requestarena.container.internal.sequence.RingSequence;

/**
 * A {@link Queue} whose head is a sequence's first element. Its {@link Discipline} says
 * where a new one goes.
 *
 * @hidden
 */
@SuppressWarnings("InvalidBlockTag")
public abstract class SequenceQueue<T> extends CursorCollection<T> implements Queue<T> {

	final RingSequence<T> contents;

	protected SequenceQueue(RingSequence<T> contents) {
		this.contents = contents;
	}

	@Override
	final Contents contents() {
		return this.contents;
	}

	@Override
	Cursor cursor() {
		return isOrdered() ? this.contents.cursor(false) : BinaryHeap.cursor(this.contents);
	}

	@Override
	final T read(long index) {
		return this.contents.read(index);
	}

	@Override
	boolean isOrdered() {
		return this.contents.discipline() != Discipline.HEAP;
	}

	/** Enters the contents, and returns the index of the head, which must exist. */
	final long first() {
		if (isEmpty()) {
			throw new NoSuchElementException("The container is empty");
		}
		return 0;
	}

	private void eraseAt(long index) {
		if (isOrdered()) {
			this.contents.erase(index, 1);
		}
		else {
			BinaryHeap.erase(this.contents, index, null);
		}
	}

	final T take(long index) {
		T old = this.contents.snapshot(index);
		eraseAt(index);
		return old;
	}

	final long takeLong(long index) {
		long element = this.contents.readLong(index);
		eraseAt(index);
		return element;
	}

	final double takeDouble(long index) {
		double element = this.contents.readDouble(index);
		eraseAt(index);
		return element;
	}

	@Override
	public int size() {
		return this.contents.count();
	}

	@Override
	public void clear() {
		this.contents.clear();
	}

	@Override
	public boolean add(T element) {
		this.contents.offer(ElementAccess.nonNull(element), Unboxed.OBJECT);
		return true;
	}

	@Override
	public boolean offer(T element) {
		return add(element);
	}

	@Override
	public T element() {
		return read(first());
	}

	@Override
	public @Nullable T peek() {
		return isEmpty() ? null : element();
	}

	@Override
	public T remove() {
		return take(first());
	}

	@Override
	public @Nullable T poll() {
		return isEmpty() ? null : remove();
	}

	@Override
	public boolean contains(@Nullable Object element) {
		return seek(cursor(), element);
	}

	@Override
	public boolean remove(@Nullable Object element) {
		return removeOne(cursor(), element);
	}

	final boolean removeOne(Cursor cursor, @Nullable Object element) {
		boolean found = seek(cursor, element);
		if (found) {
			cursor.remove();
		}
		return found;
	}

	private boolean seek(Cursor cursor, @Nullable Object element) {
		while (element != null && cursor.hasNext()) {
			if (this.contents.matches(cursor.next(), element)) {
				return true;
			}
		}
		return false;
	}

	@Override
	public boolean removeIf(Predicate<? super T> filter) {
		return isOrdered() ? this.contents.eraseIf(0, size(), filter) > 0 : super.removeIf(filter);
	}

	@Override
	public boolean removeAll(Collection<?> elements) {
		return removeIf(elements::contains);
	}

	@Override
	public boolean retainAll(Collection<?> elements) {
		return removeIf(Predicate.not(elements::contains));
	}

	/** Removes the head, which must exist, without reading it. */
	public void eraseHead() {
		eraseAt(first());
	}

	/** Adds an element of an {@link IntegralType}. */
	public void addLong(long value) {
		this.contents.offer(Unboxed.LONG, value);
	}

	/** Reads the head, which must exist and be of an {@link IntegralType}. */
	public long peekLong() {
		return this.contents.readLong(first());
	}

	/** Removes the head, which must exist and be of an {@link IntegralType}. */
	public long popLong() {
		return takeLong(first());
	}

	/** Adds an element of a {@link FloatingType}. */
	public void addDouble(double value) {
		this.contents.offer(Unboxed.DOUBLE, Unboxed.bits(value));
	}

	/** Reads the head, which must exist and be of a {@link FloatingType}. */
	public double peekDouble() {
		return this.contents.readDouble(first());
	}

	/** Removes the head, which must exist and be of a {@link FloatingType}. */
	public double popDouble() {
		return takeDouble(first());
	}

	/** Adds part of an array as one element of a {@link BinaryType}. */
	public void addBytes(byte[] bytes, int offset, int length) {
		this.contents.offer(bytes, Unboxed.range(bytes, offset, length));
	}

	/** Measures the head, which must exist and be of a {@link BinaryType}, in bytes. */
	public int peekByteLength() {
		return this.contents.byteLength(first());
	}

	/**
	 * Copies the head, which must exist and be of a {@link BinaryType}, to an array, and
	 * returns its length.
	 */
	public int peekBytes(byte[] target, int offset) {
		return this.contents.readBytes(first(), target, offset);
	}

	/**
	 * Tells whether the other is of this class and has equal elements: in the same order,
	 * unless it is a priority queue.
	 */
	@Override
	public boolean equals(@Nullable Object other) {
		return isOrdered() ? equalsInOrder(other) : Unordered.areEqualInAnyOrder(this, other);
	}

	@Override
	final void stage(Collection<? extends T> elements, Consumer<T> action) {
		Staging.transfer(elements, this.contents.elements.type, this.contents, action);
	}

	@Override
	final long hashOf(Object element, long seed) {
		return this.contents.elements.type.hash(element, seed);
	}

	@Override
	public int hashCode() {
		return sumOfHashCodes();
	}

}
