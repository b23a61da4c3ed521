package dev.requestarena.container;

import java.util.Comparator;
import java.util.stream.LongStream;

import dev.requestarena.allocator.ElementTypes;
import org.jspecify.annotations.Nullable;

/**
 * Bits in a paged array of words. The bits past the size are zero, to the capacity's end.
 */
final class BitBody extends ListBody<Boolean> {

	private static final Column<Boolean> BITS = new Column<>(ElementTypes.BOOLEAN);

	private final PagedArray array = new PagedArray(Long.BYTES);

	BitBody() {
		super(BITS);
	}

	/** Returns the word that holds a bit. */
	@Override
	long slot(long index) {
		return this.array.slot(this.store, index / Long.SIZE);
	}

	long wordAt(long index) {
		return this.store.getLong(slot(index));
	}

	boolean get(long index) {
		return (wordAt(index) & (1L << index)) != 0;
	}

	void set(long index, boolean bit) {
		long word = wordAt(index);
		this.store.setLong(slot(index), bit ? word | (1L << index) : word & ~(1L << index));
	}

	void fill(long from, long to, boolean bit) {
		for (long index = from; index < to; index = (index | (Long.SIZE - 1)) + 1) {
			long mask = (-1L >>> (Long.SIZE - Math.min(to - index, Long.SIZE))) << index;
			this.store.setLong(slot(index), bit ? wordAt(index) | mask : wordAt(index) & ~mask);
		}
	}

	/** Adds zeros at the end. */
	void extend(long count) {
		checkSize(this.size + count);
		long words = Math.ceilDiv(this.size + count, Long.SIZE);
		while (this.array.capacity < words) {
			long old = this.array.capacity;
			this.array.grow(this.store, words);
			this.array.zero(this.store, old, this.array.capacity);
			changed();
		}
		resized(count);
	}

	@Override
	long insert(long index, Object value, long bits) {
		boolean bit = (Boolean) value;
		extend(1);
		for (long i = this.size - 1; i > index; i--) {
			set(i, get(i - 1));
		}
		set(index, bit);
		return index;
	}

	@Override
	long erase(long index, long count) {
		for (long i = index; i < this.size - count; i++) {
			set(i, get(i + count));
		}
		fill(this.size - count, this.size, false);
		resized(-count);
		return index;
	}

	@Override
	Boolean read(long index) {
		return get(index);
	}

	@Override
	Boolean snapshot(long index) {
		return get(index);
	}

	@Override
	boolean matches(long index, Object value) {
		return read(index).equals(value);
	}

	@Override
	void replace(long index, Object value, long bits) {
		set(index, (Boolean) value);
	}

	@Override
	void swap(long first, long second) {
		boolean bit = get(first);
		set(first, get(second));
		set(second, bit);
	}

	@Override
	void sort(long from, long to, @Nullable Comparator<? super Boolean> order) {
		int expected = this.version;
		int sign = (order != null) ? order.compare(false, true) : -1;
		enter(expected);
		if (sign != 0) {
			boolean least = sign > 0;
			long split = from + LongStream.range(from, to).filter((index) -> get(index) == least).count();
			fill(from, split, least);
			fill(split, to, !least);
		}
		changed();
	}

	@Override
	void copyFrom(Body source) {
		extend(source.size);
		for (long index = 0; index < this.size; index += Long.SIZE) {
			this.store.setLong(slot(index), ((BitBody) source).wordAt(index));
		}
	}

	@Override
	void dispose() {
		this.array.dispose(this.store);
	}

	@Override
	Body blank() {
		return new BitBody();
	}

	@Override
	Object wrap() {
		return new PmrBitVector(this);
	}

	@Override
	int words() {
		return 2;
	}

	@Override
	long word(int index) {
		return (index == 0) ? this.array.root : this.array.capacity;
	}

	@Override
	void word(int index, long value) {
		if (index == 0) {
			this.array.root = value;
		}
		else {
			this.array.capacity = value;
		}
	}

}
