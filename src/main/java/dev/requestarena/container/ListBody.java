package dev.requestarena.container;

import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.ElementType;

/**
 * Elements in a row. A position names one of them, or the end: in an array it is the
 * index, in a linked list the node.
 */
abstract class ListBody<T> extends Body {

	final Column<T> column;

	ListBody(Column<T> column) {
		this.column = column;
	}

	/** Returns the element's slot. */
	abstract long slot(long position);

	/** Inserts a datum before a position, and returns the new element's. */
	abstract long insert(long position, Object value, long bits);

	/** Erases elements from a position on, and returns the position after them. */
	abstract long erase(long position, long count);

	/** Tells whether positions are indexes; otherwise the next three are overridden. */
	boolean isIndexed() {
		return true;
	}

	long position(long index) {
		return index;
	}

	long after(long position) {
		return position + 1;
	}

	long before(long position) {
		return position - 1;
	}

	T read(long position) {
		return this.column.type.read(this.store, slot(position));
	}

	T snapshot(long position) {
		return this.column.type.snapshot(this.store, slot(position));
	}

	boolean matches(long position, Object value) {
		return this.column.type.matches(this.store, slot(position), value);
	}

	void replace(long position, Object value, long bits) {
		this.column.replace(this.store, slot(position), value, bits);
	}

	void swap(long first, long second) {
		this.column.swap(this.store, slot(first), slot(second));
	}

	void sort(long from, long to, @Nullable Comparator<? super T> order) {
		ListSorter.sort(this, from, to, order);
	}

	final long readLong(long position) {
		return this.column.integral().readLong(this.store, slot(position));
	}

	final double readDouble(long position) {
		return this.column.floating().readDouble(this.store, slot(position));
	}

	final int byteLength(long position) {
		return this.column.binary().byteLength(this.store, slot(position));
	}

	final int readBytes(long position, byte[] target, int offset) {
		return this.column.binary().readBytes(this.store, slot(position), target, offset);
	}

	/** Enters the body, and returns the position of an element. */
	final long locate(int index) {
		enter();
		return position(Objects.checkIndex(index, this.size));
	}

	/** Enters the body, adds a datum at the end, and returns its position. */
	final long append(Object value, long bits) {
		enter();
		return insert(position(this.size), value, bits);
	}

	@Override
	List<?> shape() {
		return List.of(this.column.type);
	}

	@Override
	final long hashContents(Object container, long seed) {
		ElementType<T> type = this.column.type;
		return switch (container) {
			case PmrString text -> text.hash(seed);
			case PmrPriorityQueue<?> queue ->
				Contents.hashInAnyOrder(queue, (element) -> Contents.hash(type, element, seed), seed);
			case Collection<?> elements -> Contents.hashInOrder(elements, type, seed);
			default -> seed;
		};
	}

	@Override
	final boolean endsWithStore() {
		return this.column.type.endsWithStore();
	}

	@Override
	void copyFrom(Body source) {
		ListBody<?> list = (ListBody<?>) source;
		long position = list.position(0);
		for (long i = 0; i < list.size; i++) {
			insert(position(this.size), list.read(position), Datum.OBJECT);
			position = list.after(position);
		}
	}

	/** Inserts all of the elements or, on failure, none. */
	final void insertAll(long index, Collection<? extends T> elements) {
		long oldSize = this.size;
		try {
			Staging.<T>transfer(elements, this.column.type, this,
					(element) -> insert(position(this.size), Datum.nonNull(element), Datum.OBJECT));
		}
		catch (RuntimeException | Error ex) {
			erase(position(oldSize), this.size - oldSize);
			throw ex;
		}
		if (index < oldSize && oldSize < this.size) {
			reverse(index, oldSize);
			reverse(oldSize, this.size);
			reverse(index, this.size);
		}
	}

	private void reverse(long from, long to) {
		long left = position(from);
		long right = position(to);
		for (long pairs = (to - from) / 2; pairs > 0; pairs--) {
			right = before(right);
			swap(left, right);
			left = after(left);
		}
	}

	/** Tests every element before it erases any, and returns how many it erased. */
	final int eraseIf(int from, int to, Predicate<? super T> filter) {
		Objects.requireNonNull(filter, "filter");
		int expected = this.version;
		BitSet doomed = new BitSet();
		long position = position(from);
		for (int i = 0; i < to - from; i++) {
			doomed.set(i, filter.test(read(position)));
			enter(expected);
			position = after(position);
		}
		if (doomed.isEmpty()) {
			return 0;
		}
		long kept = position((long) from + doomed.nextSetBit(0));
		position = kept;
		for (int i = doomed.nextSetBit(0); i < to - from; i++) {
			if (!doomed.get(i)) {
				swap(kept, position);
				kept = after(kept);
			}
			position = after(position);
		}
		erase(kept, doomed.cardinality());
		return doomed.cardinality();
	}

}
