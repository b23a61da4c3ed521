package dev.requestarena.container.internal.sequence;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.internal.array.PagedArray;
import dev.requestarena.allocator.internal.sort.Numbers;
import dev.requestarena.allocator.internal.sort.RadixSort;
import dev.requestarena.allocator.internal.sort.Sortable;
import dev.requestarena.allocator.internal.sort.Sorts;
import dev.requestarena.allocator.internal.store.PageTable;
import dev.requestarena.allocator.internal.text.CollectionHash;
import dev.requestarena.container.internal.core.Contents;
import dev.requestarena.container.internal.core.Cursor;
import dev.requestarena.container.internal.core.ElementAccess;
import dev.requestarena.container.internal.core.Loan;
import dev.requestarena.container.internal.core.Unboxed;
import dev.requestarena.memory.internal.lifetime.Lifetime;

/**
 * A ring in a paged array: the vector, the deque, the queues, the stack and the string.
 */
public final class RingSequence<T> extends Sequence<T> {

	private final Shape<T> shape;

	private final PagedArray array;

	private long head;

	Window window = Window.SHUT;

	/** Kept while it is shut, so that moving it makes no garbage. */
	private @Nullable Window ownWindow;

	/** A flag for the container's own use, 0 or 1, which a copy keeps. */
	int tag;

	public RingSequence(ElementType<T> type, Discipline discipline, @Nullable Comparator<? super T> order,
			Function<RingSequence<T>, Object> wrapper) {
		this(new ElementAccess<>(type), new Shape<>(discipline, order, wrapper));
	}

	private RingSequence(ElementAccess<T> elements, Shape<T> shape) {
		super(elements);
		this.shape = shape;
		this.array = new PagedArray(elements.type.byteSize());
	}

	public Discipline discipline() {
		return this.shape.discipline();
	}

	/** Returns a heap's comparator, unless its order is the natural one. */
	public @Nullable Comparator<? super T> order() {
		return this.shape.order();
	}

	@Override
	public long slot(long index) {
		return this.array.slot(this.pages, physical(index));
	}

	@Override
	public long slotAt(int index) {
		refresh();
		if (Integer.toUnsignedLong(index) >= this.size) {
			locate(index);
		}
		return slot(index);
	}

	@Override
	public long wordAt(int index, long offset) {
		Window shown = this.window;
		if (shown.shows(index) && index < this.size) {
			return shown.getLong((long) index * this.array.stride + offset);
		}
		return wordOutsideWindow(index, offset);
	}

	private long wordOutsideWindow(int index, long offset) {
		long word = super.wordAt(index, offset);
		if (index == 0 || index == this.window.to) {
			moveWindow(index);
		}
		return word;
	}

	@Override
	public void appendLong(long value) {
		Window shown = this.window;
		long index = this.size;
		if (shown.shows(index) && this.elements.isLong) {
			shown.setLong(index * Long.BYTES, value);
			grewInWindow(1);
		}
		else {
			moveWindow(append(Unboxed.LONG, value));
		}
	}

	/** Shows the page with an element, from that element on, if the window can open. */
	void moveWindow(long index) {
		if (this.nested || !this.pages.isInArena() || !this.store.isPlain()) {
			return;
		}
		long slot = slot(index);
		MemorySegment page = this.pages.page(slot);
		if (!Lifetime.isShared(page) && page.isAccessibleBy(Thread.currentThread())) {
			long end = Math.min(index + runFrom(index), Math.min(capacity(), Integer.MAX_VALUE));
			Window own = (this.ownWindow != null) ? this.ownWindow : new Window();
			own.show(this.pages, page, PageTable.offset(slot) - index * this.array.stride, (int) index, (int) end);
			this.ownWindow = own;
			this.window = own;
		}
	}

	/** Takes slots at the end, which the caller has filled through the window. */
	void grewInWindow(int count) {
		this.size += count;
		this.version++;
	}

	@Override
	public void changed() {
		this.window = Window.SHUT;
		super.changed();
	}

	private long physical(long index) {
		long physical = this.head + index;
		return (physical < this.array.capacity()) ? physical : physical - this.array.capacity();
	}

	/** Counts the slots that lie side by side from an element on. */
	public long runFrom(long index) {
		return this.array.runFrom(physical(index));
	}

	public long capacity() {
		return this.array.capacity();
	}

	public void reserve(long capacity) {
		while (this.array.capacity() < capacity) {
			long oldCapacity = this.array.capacity();
			long wrapped = this.head + this.size - oldCapacity;
			this.array.grow(this.store, capacity, this.nested);
			if (wrapped > 0) {
				mendRing(oldCapacity, wrapped);
			}
			changed();
		}
	}

	/** Makes the new room lie between the last element and the first. */
	private void mendRing(long oldCapacity, long wrapped) {
		long page = this.array.pageSlots();
		if (oldCapacity <= page) {
			copySlots(0, oldCapacity, wrapped);
			return;
		}
		long start = this.head & -page;
		this.array.moveLastPageBefore(this.store, start);
		copySlots(start + page, start, this.head - start);
		this.head += page;
	}

	private void copySlots(long fromPhysical, long toPhysical, long count) {
		this.pages.copy(this.array.slot(this.pages, fromPhysical), this.pages, this.array.slot(this.pages, toPhysical),
				count * this.array.stride);
	}

	@Override
	public long append(Object value, long bits) {
		refresh();
		long index = this.size;
		if (index >= this.array.capacity() || index == Integer.MAX_VALUE) {
			makeRoom();
		}
		this.elements.construct(this.store, slot(index), value, bits);
		grewByOne();
		return index;
	}

	/**
	 * Enters the contents, adds an operand as the discipline says, and returns its index.
	 */
	public long offer(Object value, long bits) {
		if (discipline() == Discipline.FIRST) {
			enter();
			return insert(0, value, bits);
		}
		return (discipline() == Discipline.HEAP) ? BinaryHeap.insert(this, value, bits) : append(value, bits);
	}

	private void makeRoom() {
		enter();
		checkSize(this.size + 1);
		reserve(this.size + 1);
	}

	@Override
	public long insert(long index, Object value, long bits) {
		if (index == this.size) {
			return append(value, bits);
		}
		checkSize(this.size + 1);
		openGap(index, 1);
		try {
			this.elements.construct(this.store, slot(index), value, bits);
		}
		catch (RuntimeException | Error ex) {
			closeGap(index, 1);
			throw ex;
		}
		return index;
	}

	@Override
	public long erase(long index, long count) {
		destroy(index, count);
		closeGap(index, count);
		return index;
	}

	private void destroy(long index, long count) {
		if (!this.elements.isBytesIn(this.store)) {
			for (long i = 0; i < count; i++) {
				this.elements.destroy(this.store, slot(index + i));
			}
		}
	}

	/** Adds slots that hold no element yet, moving the shorter side. */
	void openGap(long index, long count) {
		reserve(this.size + count);
		if (index < this.size - index) {
			this.head = physical(this.array.capacity() - count);
			move(count, 0, index);
		}
		else {
			move(index, index + count, this.size - index);
		}
		resized(count);
		shiftLoan(index, count);
	}

	/** Follows slots that were added at an index or, if negative, removed from it on. */
	private void shiftLoan(long index, long count) {
		Loan loan = loan();
		if (loan != null && loan.position() >= index) {
			loan.moveTo(loan.position() + count);
			if (loan.position() < index) {
				endLoan();
			}
		}
	}

	private void closeGap(long index, long count) {
		long following = this.size - index - count;
		if (index < following) {
			move(0, count, index);
			this.head = physical(count);
		}
		else {
			move(index + count, index, following);
		}
		resized(-count);
		shiftLoan(index, -count);
	}

	private void move(long from, long to, long count) {
		long left = count;
		while (left > 0 && from != to) {
			long run;
			long start;
			if (to < from) {
				start = count - left;
				run = Math.min(left, Math.min(runFrom(from + start), runFrom(to + start)));
			}
			else {
				run = Math.min(left, Math.min(this.array.runUpTo(physical(from + left - 1)),
						this.array.runUpTo(physical(to + left - 1))));
				start = left - run;
			}
			copySlots(physical(from + start), physical(to + start), run);
			left -= run;
		}
	}

	@Override
	public void sort(int from, int to, @Nullable Comparator<? super T> order) {
		// Equal numbers cannot be told apart, so no sort of them is unstable.
		if (Numbers.isNumber(this.elements.type) && Sorts.direction(order) != 0) {
			RadixSort.sort(
					new Numbers(this.store, this.array, this.head, this.elements.type, Sorts.direction(order) < 0),
					from, to);
			changed();
		}
		else {
			super.sort(from, to, order);
		}
	}

	@Override
	public void sortSlots(int from, int to, Consumer<Sortable> sort) {
		sort.accept(sortable(to - from, (index) -> slot(from + index)));
		changed();
	}

	/** Walks the elements from the first to the last, or the other way. */
	public Cursor cursor(boolean descending) {
		enter();
		return new Cursor() {

			private long passed;

			@Override
			public boolean hasNext() {
				return this.passed < RingSequence.this.size;
			}

			@Override
			public long next() {
				this.passed++;
				return last();
			}

			private long last() {
				return descending ? RingSequence.this.size - this.passed : this.passed - 1;
			}

			@Override
			public void remove() {
				erase(last(), 1);
				this.passed--;
			}

		};
	}

	@Override
	protected void copyFrom(Contents source) {
		RingSequence<?> ring = (RingSequence<?>) source;
		this.tag = ring.tag;
		reserve(ring.size);
		if (!this.elements.isBytesIn(this.store)) {
			super.copyFrom(source);
		}
		while (this.size < ring.size) {
			long run = Math.min(ring.size - this.size, Math.min(runFrom(this.size), ring.runFrom(this.size)));
			ring.pages.copy(ring.slot(this.size), this.pages, slot(this.size), run * this.array.stride);
			this.size += run;
		}
	}

	@Override
	public void dispose() {
		destroy(0, this.size);
		this.array.dispose(this.store);
	}

	@Override
	public Contents blank() {
		return new RingSequence<>(this.elements, this.shape);
	}

	@Override
	public List<?> shape() {
		Comparator<? super T> order = order();
		return (order != null) ? List.of(this.elements.type, order) : super.shape();
	}

	@Override
	public boolean hasShapeOf(Contents other) {
		return super.hasShapeOf(other) && other instanceof RingSequence<?> that
				&& Objects.equals(order(), that.order());
	}

	@Override
	public long hashContents(Object container, long seed) {
		if (discipline() == Discipline.TEXT && container instanceof CharSequence text) {
			return Text.hash(text, seed);
		}
		if (discipline() == Discipline.HEAP && container instanceof Collection<?> all) {
			return CollectionHash.inAnyOrder(all, (element) -> CollectionHash.of(this.elements.type, element, seed),
					seed);
		}
		return super.hashContents(container, seed);
	}

	@Override
	public Object wrap() {
		return this.shape.wrapper().apply(this);
	}

	@Override
	protected int stateBytes() {
		return PagedArray.STATE_BYTES + Long.BYTES;
	}

	@Override
	protected void saveState(MemorySegment page, long offset) {
		this.array.save(page, offset);
		page.set(ValueLayout.JAVA_LONG_UNALIGNED, offset + PagedArray.STATE_BYTES, (this.head << 1) | this.tag);
	}

	@Override
	protected void loadState(MemorySegment page, long offset) {
		this.array.load(page, offset);
		long headAndTag = page.get(ValueLayout.JAVA_LONG_UNALIGNED, offset + PagedArray.STATE_BYTES);
		this.head = headAndTag >>> 1;
		this.tag = (int) headAndTag & 1;
	}

	@Override
	protected void setState(Contents source) {
		RingSequence<?> ring = (RingSequence<?>) source;
		this.array.adopt(ring.array);
		this.head = ring.head;
		this.tag = ring.tag;
	}

	private record Shape<T>(Discipline discipline, @Nullable Comparator<? super T> order,
			Function<RingSequence<T>, Object> wrapper) {
	}

}
