package dev.requestarena.container;

import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.RandomAccess;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.FloatingType;
import dev.requestarena.allocator.IntegralType;
import dev.requestarena.allocator.PolymorphicAllocator;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Deque} with access by index, as C++'s {@code std::pmr::deque}. See
 * {@link PmrContainer} for threads and lifetime.
 *
 * @param <T> the type of the elements
 */
public final class PmrDeque<T> extends SequenceQueue<T> implements Deque<T>, PmrContainer<PmrDeque<T>> {

	/** Creates an empty deque over the default resource. */
	public PmrDeque(ElementType<T> type) {
		this(type, PolymorphicAllocator.of());
	}

	/** Creates an empty deque, which allocates nothing yet. */
	public PmrDeque(ElementType<T> type, Allocator<Byte> allocator) {
		this(Body.open(new SequenceBody<T>(type, PmrDeque::new), allocator));
	}

	private PmrDeque(SequenceBody<T> body) {
		super(body);
	}

	/** Returns the element type of such deques, for nesting them. */
	public static <T> ElementType<PmrDeque<T>> elementType(ElementType<T> type) {
		return new NestedType<>(new SequenceBody<T>(type, PmrDeque::new));
	}

	/** Returns this deque as a list, which reads and changes it by index. */
	public List<T> asList() {
		return new AsList<>(this.body);
	}

	/** Reads an element, in constant time. */
	public T get(int index) {
		return read(this.body.locate(index));
	}

	/** Reads an element of an {@link IntegralType}. */
	public long getLong(int index) {
		return this.body.readLong(this.body.locate(index));
	}

	/** Reads an element of a {@link FloatingType}. */
	public double getDouble(int index) {
		return this.body.readDouble(this.body.locate(index));
	}

	/** Appends the element type's default value, and reads it back. */
	public T emplace() {
		return read(insert(Datum.DEFAULT, Datum.OBJECT));
	}

	private void prepend(Object value, long bits) {
		this.body.enter();
		this.body.insert(0, value, bits);
	}

	/** Adds an element of an {@link IntegralType} at the front. */
	public void addFirstLong(long value) {
		prepend(Datum.LONG, value);
	}

	/** Adds an element of a {@link FloatingType} at the front. */
	public void addFirstDouble(double value) {
		prepend(Datum.DOUBLE, Datum.bits(value));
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
		prepend(Datum.nonNull(element), Datum.OBJECT);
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
		return removeOne(this.body.cursor(true), element);
	}

	@Override
	public Iterator<T> descendingIterator() {
		return new CursorIterator<>(this.body, this.body.cursor(true), this::read);
	}

	private static final class AsList<T> extends ListView<T> implements RandomAccess {

		AsList(SequenceBody<T> body) {
			super(body);
		}

	}

}
