package dev.requestarena.container.internal.sequence;

import java.lang.foreign.MemorySegment;
import java.util.Comparator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.LongStream;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.internal.array.PagedArray;
import dev.requestarena.allocator.internal.sort.Sortable;
import dev.requestarena.container.internal.core.Contents;
import dev.requestarena.container.internal.core.ElementAccess;

/**
 * Bits in a paged array of words. The bits past the size are zero, to the capacity's end.
 */
public final class BitSequence extends Sequence<Boolean> {

	private static final ElementAccess<Boolean> BITS = new ElementAccess<>(ElementTypes.BOOLEAN);

	private final PagedArray array = new PagedArray(Long.BYTES);

	private final Function<BitSequence, Object> wrapper;

	public BitSequence(Function<BitSequence, Object> wrapper) {
		super(BITS);
		this.wrapper = wrapper;
	}

	/** Returns the word that holds a bit. */
	@Override
	public long slot(long index) {
		return this.array.slot(this.pages, index / Long.SIZE);
	}

	public long wordWith(long index) {
		return this.store.getLong(slot(index));
	}

	public boolean get(long index) {
		return (wordWith(index) & (1L << index)) != 0;
	}

	public void set(long index, boolean bit) {
		long word = wordWith(index);
		this.store.setLong(slot(index), bit ? word | (1L << index) : word & ~(1L << index));
	}

	public void fill(long from, long to, boolean bit) {
		for (long index = from; index < to; index = (index | (Long.SIZE - 1)) + 1) {
			long mask = (-1L >>> (Long.SIZE - Math.min(to - index, Long.SIZE))) << index;
			this.store.setLong(slot(index), bit ? wordWith(index) | mask : wordWith(index) & ~mask);
		}
	}

	/** Adds zeros at the end. */
	public void extend(long count) {
		checkSize(this.size + count);
		long words = Math.ceilDiv(this.size + count, Long.SIZE);
		while (this.array.capacity() < words) {
			long old = this.array.capacity();
			this.array.grow(this.store, words, this.nested);
			this.array.zero(this.pages, old, this.array.capacity());
			changed();
		}
		resized(count);
	}

	@Override
	public long insert(long index, Object value, long bits) {
		boolean bit = (Boolean) value;
		extend(1);
		for (long i = this.size - 1; i > index; i--) {
			set(i, get(i - 1));
		}
		set(index, bit);
		return index;
	}

	@Override
	public long erase(long index, long count) {
		for (long i = index; i < this.size - count; i++) {
			set(i, get(i + count));
		}
		fill(this.size - count, this.size, false);
		resized(-count);
		return index;
	}

	@Override
	public Boolean read(long index) {
		return get(index);
	}

	@Override
	public Boolean snapshot(long index) {
		return get(index);
	}

	@Override
	public boolean matches(long index, Object value) {
		return read(index).equals(value);
	}

	@Override
	public void replace(long index, Object value, long bits) {
		set(index, (Boolean) value);
	}

	@Override
	void swap(long first, long second) {
		boolean bit = get(first);
		set(first, get(second));
		set(second, bit);
	}

	@Override
	public void sort(int from, int to, @Nullable Comparator<? super Boolean> order) {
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
	public void sortSlots(int from, int to, Consumer<Sortable> sort) {
		throw new UnsupportedOperationException("A bit has no slot of its own");
	}

	@Override
	protected void copyFrom(Contents source) {
		extend(source.size);
		for (long index = 0; index < this.size; index += Long.SIZE) {
			this.store.setLong(slot(index), ((BitSequence) source).wordWith(index));
		}
	}

	@Override
	public void dispose() {
		this.array.dispose(this.store);
	}

	@Override
	public Contents blank() {
		return new BitSequence(this.wrapper);
	}

	@Override
	public Object wrap() {
		return this.wrapper.apply(this);
	}

	@Override
	protected int stateBytes() {
		return PagedArray.STATE_BYTES;
	}

	@Override
	protected void saveState(MemorySegment page, long offset) {
		this.array.save(page, offset);
	}

	@Override
	protected void loadState(MemorySegment page, long offset) {
		this.array.load(page, offset);
	}

	@Override
	protected void setState(Contents source) {
		this.array.adopt(((BitSequence) source).array);
	}

}
