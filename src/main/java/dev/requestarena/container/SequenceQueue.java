package dev.requestarena.container;

import java.util.Collection;
import java.util.NoSuchElementException;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.Predicate;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.BinaryType;
import dev.requestarena.allocator.FloatingType;
import dev.requestarena.allocator.IntegralType;

/**
 * A {@link Queue} whose head is a sequence's first element. Subclasses say where a new
 * one goes.
 */
abstract class SequenceQueue<T> extends CursorCollection<T> implements Queue<T> {

	final SequenceBody<T> body;

	SequenceQueue(SequenceBody<T> body) {
		this.body = body;
	}

	/** Enters the body, adds a datum, and returns its index. */
	long insert(Object value, long bits) {
		return this.body.append(value, bits);
	}

	void eraseAt(long index) {
		this.body.erase(index, 1);
	}

	@Override
	final Body body() {
		return this.body;
	}

	@Override
	Cursor cursor() {
		return this.body.cursor(false);
	}

	@Override
	final T read(long index) {
		return this.body.read(index);
	}

	@Override
	boolean isOrdered() {
		return true;
	}

	/** Enters the body, and returns the index of the last element, which must exist. */
	final long last() {
		if (isEmpty()) {
			throw new NoSuchElementException("The container is empty");
		}
		return this.body.size - 1;
	}

	final long first() {
		last();
		return 0;
	}

	final T take(long index) {
		T element = this.body.snapshot(index);
		eraseAt(index);
		return element;
	}

	final long takeLong(long index) {
		long element = this.body.readLong(index);
		eraseAt(index);
		return element;
	}

	final double takeDouble(long index) {
		double element = this.body.readDouble(index);
		eraseAt(index);
		return element;
	}

	@Override
	public int size() {
		return this.body.count();
	}

	@Override
	public void clear() {
		this.body.clear();
	}

	@Override
	public boolean add(T element) {
		insert(Datum.nonNull(element), Datum.OBJECT);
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
			if (this.body.matches(cursor.next(), element)) {
				return true;
			}
		}
		return false;
	}

	@Override
	public boolean removeIf(Predicate<? super T> filter) {
		return isOrdered() ? this.body.eraseIf(0, size(), filter) > 0 : super.removeIf(filter);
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
		insert(Datum.LONG, value);
	}

	/** Reads the head, which must exist and be of an {@link IntegralType}. */
	public long peekLong() {
		return this.body.readLong(first());
	}

	/** Removes the head, which must exist and be of an {@link IntegralType}. */
	public long popLong() {
		return takeLong(first());
	}

	/** Adds an element of a {@link FloatingType}. */
	public void addDouble(double value) {
		insert(Datum.DOUBLE, Datum.bits(value));
	}

	/** Reads the head, which must exist and be of a {@link FloatingType}. */
	public double peekDouble() {
		return this.body.readDouble(first());
	}

	/** Removes the head, which must exist and be of a {@link FloatingType}. */
	public double popDouble() {
		return takeDouble(first());
	}

	/** Adds part of an array as one element of a {@link BinaryType}. */
	public void addBytes(byte[] bytes, int offset, int length) {
		insert(bytes, Datum.range(bytes, offset, length));
	}

	/** Measures the head, which must exist and be of a {@link BinaryType}, in bytes. */
	public int peekByteLength() {
		return this.body.byteLength(first());
	}

	/**
	 * Copies the head, which must exist and be of a {@link BinaryType}, to an array, and
	 * returns its length.
	 */
	public int peekBytes(byte[] target, int offset) {
		return this.body.readBytes(first(), target, offset);
	}

	/**
	 * Tells whether the other is of this class and has equal elements: in the same order,
	 * unless it is a priority queue.
	 */
	@Override
	public boolean equals(@Nullable Object other) {
		return isOrdered() ? equalsInOrder(other) : Contents.areEqualInAnyOrder(this, other);
	}

	@Override
	final void stage(Collection<? extends T> elements, Consumer<T> action) {
		Staging.transfer(elements, this.body.column.type, this.body, action);
	}

	@Override
	final long hashOf(Object element, long seed) {
		return this.body.column.type.hash(element, seed);
	}

	@Override
	public int hashCode() {
		return sumOfHashCodes();
	}

}
