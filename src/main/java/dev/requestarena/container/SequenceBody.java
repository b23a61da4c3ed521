package dev.requestarena.container;

import java.util.Comparator;
import java.util.List;
import java.util.function.Function;

import dev.requestarena.allocator.ElementType;
import org.jspecify.annotations.Nullable;

/**
 * A ring in a paged array: the vector, the deque, the queues, the stack and the string.
 */
final class SequenceBody<T> extends ListBody<T> {

	final @Nullable Comparator<? super T> order;

	/** A word of state for the container's own use, which a copy keeps. */
	long tag;

	private final PagedArray array;

	private final Function<SequenceBody<T>, Object> wrapper;

	private long head;

	SequenceBody(ElementType<T> type, Function<SequenceBody<T>, Object> wrapper) {
		this(new Column<>(type), null, wrapper);
	}

	SequenceBody(Column<T> column, @Nullable Comparator<? super T> order, Function<SequenceBody<T>, Object> wrapper) {
		super(column);
		this.order = order;
		this.array = new PagedArray(column.type.byteSize());
		this.wrapper = wrapper;
	}

	@Override
	long slot(long index) {
		return this.array.slot(this.store, physical(index));
	}

	private long physical(long index) {
		long physical = this.head + index;
		return (physical < this.array.capacity) ? physical : physical - this.array.capacity;
	}

	/** Counts the slots that lie side by side from an element on. */
	long runFrom(long index) {
		return this.array.runFrom(physical(index));
	}

	long capacity() {
		return this.array.capacity;
	}

	void reserve(long capacity) {
		while (this.array.capacity < capacity) {
			long oldCapacity = this.array.capacity;
			long wrapped = this.head + this.size - oldCapacity;
			this.array.grow(this.store, capacity);
			if (wrapped > 0) {
				mendRing(oldCapacity, wrapped);
			}
			changed();
		}
	}

	/** Makes the new room lie between the last element and the first. */
	private void mendRing(long oldCapacity, long wrapped) {
		long page = this.array.pageSlots;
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
		this.store.copy(this.array.slot(this.store, fromPhysical), this.store, this.array.slot(this.store, toPhysical),
				count * this.array.stride);
	}

	@Override
	long insert(long index, Object value, long bits) {
		checkSize(this.size + 1);
		if (index == this.size) {
			reserve(index + 1);
			this.column.construct(this.store, slot(index), value, bits);
			resized(1);
			return index;
		}
		openGap(index, 1);
		try {
			this.column.construct(this.store, slot(index), value, bits);
		}
		catch (RuntimeException | Error ex) {
			closeGap(index, 1);
			throw ex;
		}
		return index;
	}

	@Override
	long erase(long index, long count) {
		destroy(index, count);
		closeGap(index, count);
		return index;
	}

	private void destroy(long index, long count) {
		if (!this.column.isBytesIn(this.store)) {
			for (long i = 0; i < count; i++) {
				this.column.destroy(this.store, slot(index + i));
			}
		}
	}

	/** Adds slots that hold no element yet, moving the shorter side. */
	void openGap(long index, long count) {
		reserve(this.size + count);
		if (index < this.size - index) {
			this.head = physical(this.array.capacity - count);
			move(count, 0, index);
		}
		else {
			move(index, index + count, this.size - index);
		}
		resized(count);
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

	/** Walks the elements from the first to the last, or the other way. */
	Cursor cursor(boolean descending) {
		enter();
		return new Cursor() {

			private long passed;

			@Override
			public boolean hasNext() {
				return this.passed < SequenceBody.this.size;
			}

			@Override
			public long next() {
				this.passed++;
				return last();
			}

			private long last() {
				return descending ? SequenceBody.this.size - this.passed : this.passed - 1;
			}

			@Override
			public void remove() {
				erase(last(), 1);
				this.passed--;
			}

		};
	}

	@Override
	void copyFrom(Body source) {
		SequenceBody<?> sequence = (SequenceBody<?>) source;
		this.tag = sequence.tag;
		reserve(sequence.size);
		if (!this.column.isBytesIn(this.store)) {
			super.copyFrom(source);
		}
		while (this.size < sequence.size) {
			long run = Math.min(sequence.size - this.size, Math.min(runFrom(this.size), sequence.runFrom(this.size)));
			sequence.store.copy(sequence.slot(this.size), this.store, slot(this.size), run * this.array.stride);
			this.size += run;
		}
	}

	@Override
	void dispose() {
		destroy(0, this.size);
		this.array.dispose(this.store);
	}

	@Override
	Body blank() {
		return new SequenceBody<>(this.column, this.order, this.wrapper);
	}

	@Override
	List<?> shape() {
		return (this.order != null) ? List.of(this.column.type, this.order) : super.shape();
	}

	@Override
	Object wrap() {
		return this.wrapper.apply(this);
	}

	@Override
	int words() {
		return 4;
	}

	@Override
	long word(int index) {
		return switch (index) {
			case 0 -> this.array.root;
			case 1 -> this.array.capacity;
			case 2 -> this.head;
			default -> this.tag;
		};
	}

	@Override
	void word(int index, long value) {
		switch (index) {
			case 0 -> this.array.root = value;
			case 1 -> this.array.capacity = value;
			case 2 -> this.head = value;
			default -> this.tag = value;
		}
	}

}
