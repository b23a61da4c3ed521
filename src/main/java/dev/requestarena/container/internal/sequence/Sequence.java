package dev.requestarena.container.internal.sequence;

import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;
import java.util.function.Predicate;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.IntegralType;
import dev.requestarena.allocator.internal.sort.Sortable;
import dev.requestarena.allocator.internal.sort.Sorts;
import dev.requestarena.allocator.internal.text.CollectionHash;
import dev.requestarena.container.internal.core.Contents;
import dev.requestarena.container.internal.core.ElementAccess;
import dev.requestarena.container.internal.core.Loan;
import dev.requestarena.container.internal.core.Unboxed;

/**
 * Elements in a row. A position names one of them, or the end: in an array it is the
 * index, in a linked list the node.
 */
public abstract class Sequence<T> extends Contents {

	public final ElementAccess<T> elements;

	Sequence(ElementAccess<T> elements) {
		this.elements = elements;
	}

	/** Returns the element's slot. */
	public abstract long slot(long position);

	/** Inserts an operand before a position, and returns the new element's. */
	public abstract long insert(long position, Object value, long bits);

	/** Erases elements from a position on, and returns the position after them. */
	public abstract long erase(long position, long count);

	/** Lends a part of the slots, by index, to a sort. */
	public abstract void sortSlots(int from, int to, Consumer<Sortable> sort);

	/** Tells whether positions are indexes; otherwise the next three are overridden. */
	public boolean isIndexed() {
		return true;
	}

	public long position(long index) {
		return index;
	}

	public long after(long position) {
		return position + 1;
	}

	public long before(long position) {
		return position - 1;
	}

	/** Hands out an element, which if it is mutable is then on loan. */
	public T read(long position) {
		return this.elements.isMutable ? lend(position) : this.elements.read(this.store, slot(position));
	}

	@SuppressWarnings("unchecked")
	private T lend(long position) {
		return (T) lend(position, slot(position));
	}

	/** Reads an element that no user will see. */
	public final T peek(long position) {
		return this.elements.isMutable ? this.elements.read(this.store, slot(position)) : read(position);
	}

	@Override
	protected final boolean mayLend() {
		return this.elements.mayLend;
	}

	@Override
	protected final Loan newLoan(long position) {
		return new Loan(this, position, null, this.elements.type, peek(position));
	}

	/** Whatever moves or erases an element sees to its loan. */
	@Override
	protected final long slotOf(Loan loan) {
		return slot(loan.position());
	}

	/** Reads an element in a form that outlives it. */
	public T snapshot(long position) {
		return this.elements.snapshot(this.store, slot(position));
	}

	/** Replaces an element, and returns the old one. */
	public final T exchange(long position, Object value) {
		T old = snapshot(position);
		replace(position, value, Unboxed.OBJECT);
		return old;
	}

	public boolean matches(long position, Object value) {
		return this.elements.type.matches(this.store, slot(position), value);
	}

	public void replace(long position, Object value, long bits) {
		long slot = slot(position);
		if (beforeWriting(slot, value)) {
			this.elements.replace(this.store, slot, value, bits);
		}
	}

	/** Returns what an iterator that is made now passes to {@link #overwrite}. */
	public long pass() {
		return 0;
	}

	/** Replaces an element for an iterator, whose user may hold a view of the old one. */
	public void overwrite(long position, Object value, long pass) {
		replace(position, value, Unboxed.OBJECT);
	}

	void swap(long first, long second) {
		this.pages.swap(slot(first), slot(second), this.elements.type.byteSize());
		Loan loan = loan();
		if (loan != null && (loan.position() == first || loan.position() == second)) {
			loan.moveTo(first ^ second ^ loan.position());
		}
	}

	public void sort(int from, int to, @Nullable Comparator<? super T> order) {
		sortSlots(from, to, (row) -> Sorts.byOrder(row, this.elements.type, order));
	}

	final Sortable sortable(int size, LongUnaryOperator slots) {
		int expected = this.version;
		endLoan();
		return new Sortable(this.store, this.elements.type.byteSize(), size, slots, () -> {
			enter(expected);
			endLoan();
		});
	}

	public final long readLong(long position) {
		return this.elements.readLong(this.store, slot(position));
	}

	public final double readDouble(long position) {
		return this.elements.floating().readDouble(this.store, slot(position));
	}

	public final int byteLength(long position) {
		return this.elements.binary().byteLength(this.store, slot(position));
	}

	public final int readBytes(long position, byte[] target, int offset) {
		return this.elements.binary().readBytes(this.store, slot(position), target, offset);
	}

	/** Enters the contents, and returns the position of an element. */
	public final long locate(int index) {
		enter();
		return position(Objects.checkIndex(index, this.size));
	}

	/** Enters the contents, and returns the slot of an element. */
	public long slotAt(int index) {
		return slot(locate(index));
	}

	/** Enters the contents, and reads eight bytes at an offset of an element's slot. */
	public long wordAt(int index, long offset) {
		long slot = slotAt(index);
		return this.pages.getLong(slot + offset);
	}

	/** Enters the contents, and adds a whole number at the end. */
	public void appendLong(long value) {
		append(Unboxed.LONG, value);
	}

	/** Enters the contents, adds an operand at the end, and returns its position. */
	public long append(Object value, long bits) {
		enter();
		return insert(position(this.size), value, bits);
	}

	@Override
	public List<?> shape() {
		return List.of(this.elements.type);
	}

	@Override
	public boolean hasShapeOf(Contents other) {
		return other instanceof Sequence<?> that && this.elements.type.equals(that.elements.type);
	}

	@Override
	public long hashContents(Object container, long seed) {
		return (container instanceof Collection<?> all) ? CollectionHash.inOrder(all, this.elements.type, seed) : seed;
	}

	@Override
	protected final boolean matches(Contents other) {
		Sequence<?> that = (Sequence<?>) other;
		// Java's equality has settled whole numbers, and the bytes of text mean nothing
		// alone.
		boolean same = count() == that.count() && !(this.elements.type instanceof IntegralType);
		for (long i = 0, ours = position(0), theirs = that.position(0); same && i < this.size; i++) {
			same = matches(ours, that.peek(theirs));
			ours = after(ours);
			theirs = that.after(theirs);
		}
		return same;
	}

	@Override
	public final boolean endsWithStore() {
		return this.elements.type.endsWithStore();
	}

	@Override
	protected final boolean mayNest() {
		return this.elements.mayNest;
	}

	@Override
	protected void copyFrom(Contents source) {
		Sequence<?> list = (Sequence<?>) source;
		long position = list.position(0);
		for (long i = 0; i < list.size; i++) {
			insert(position(this.size), list.peek(position), Unboxed.OBJECT);
			position = list.after(position);
		}
	}

	/** Inserts all that a source passes on or, on failure, nothing. */
	public final void insertAll(long index, Consumer<Consumer<T>> source) {
		long oldSize = this.size;
		try {
			source.accept((element) -> append(ElementAccess.nonNull(element), Unboxed.OBJECT));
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
	public final int eraseIf(int from, int to, Predicate<? super T> filter) {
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
