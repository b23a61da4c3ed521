package dev.requestarena.container.internal.view;

import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.RandomAccess;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.FloatingType;
import dev.requestarena.allocator.IntegralType;
import dev.requestarena.container.internal.core.ElementAccess;
import dev.requestarena.container.internal.core.Unboxed;
import dev.requestarena.container.internal.sequence.RingSequence;

/**
 * A ring as a {@link Deque}.
 *
 * @hidden
 */
@SuppressWarnings("InvalidBlockTag")
public abstract class DequeView<T> extends SequenceQueue<T> implements Deque<T> {

	protected DequeView(RingSequence<T> contents) {
		super(contents);
	}

	/**
	 * Enters the contents, and returns the index of the last element, which must exist.
	 */
	private long last() {
		return first() + this.contents.size - 1;
	}

	/** Returns this deque as a list, which reads and changes it by index. */
	public List<T> asList() {
		return new AsList<>(this.contents);
	}

	/** Reads an element, in constant time. */
	public T get(int index) {
		return read(this.contents.locate(index));
	}

	/** Reads an element of an {@link IntegralType}. */
	public long getLong(int index) {
		return this.contents.readLong(this.contents.locate(index));
	}

	/** Reads an element of a {@link FloatingType}. */
	public double getDouble(int index) {
		return this.contents.readDouble(this.contents.locate(index));
	}

	/** Appends the element type's default value, and reads it back. */
	public T emplace() {
		return read(this.contents.append(Unboxed.DEFAULT, Unboxed.OBJECT));
	}

	private void prepend(Object value, long bits) {
		this.contents.enter();
		this.contents.insert(0, value, bits);
	}

	/** Adds an element of an {@link IntegralType} at the front. */
	public void addFirstLong(long value) {
		prepend(Unboxed.LONG, value);
	}

	/** Adds an element of a {@link FloatingType} at the front. */
	public void addFirstDouble(double value) {
		prepend(Unboxed.DOUBLE, Unboxed.bits(value));
	}

	/** Removes the last element, which must exist and be of an {@link IntegralType}. */
	public long removeLastLong() {
		return takeLong(last());
	}

	/** Removes the last element, which must exist and be of a {@link FloatingType}. */
	public double removeLastDouble() {
		return takeDouble(last());
	}

	@Override
	public void addFirst(T element) {
		prepend(ElementAccess.nonNull(element), Unboxed.OBJECT);
	}

	@Override
	public void addLast(T element) {
		add(element);
	}

	@Override
	public boolean offerFirst(T element) {
		addFirst(element);
		return true;
	}

	@Override
	public boolean offerLast(T element) {
		return add(element);
	}

	@Override
	public void push(T element) {
		addFirst(element);
	}

	@Override
	public T pop() {
		return remove();
	}

	@Override
	public T removeFirst() {
		return remove();
	}

	@Override
	public T removeLast() {
		return take(last());
	}

	@Override
	public @Nullable T pollFirst() {
		return poll();
	}

	@Override
	public @Nullable T pollLast() {
		return isEmpty() ? null : removeLast();
	}

	@Override
	public T getFirst() {
		return element();
	}

	@Override
	public T getLast() {
		return read(last());
	}

	@Override
	public @Nullable T peekFirst() {
		return peek();
	}

	@Override
	public @Nullable T peekLast() {
		return isEmpty() ? null : getLast();
	}

	@Override
	public boolean removeFirstOccurrence(@Nullable Object element) {
		return remove(element);
	}

	@Override
	public boolean removeLastOccurrence(@Nullable Object element) {
		return removeOne(this.contents.cursor(true), element);
	}

	@Override
	public Iterator<T> descendingIterator() {
		return new CursorIterator<>(this.contents, this.contents.cursor(true), this::read);
	}

	private static final class AsList<T> extends ListView<T> implements RandomAccess {

		AsList(RingSequence<T> contents) {
			super(contents);
		}

	}

}
