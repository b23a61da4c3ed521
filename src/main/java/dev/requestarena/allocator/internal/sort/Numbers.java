package dev.requestarena.allocator.internal.sort;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.FloatingType;
import dev.requestarena.allocator.IntegralType;
import dev.requestarena.allocator.Store;
import dev.requestarena.allocator.internal.array.PagedArray;
import dev.requestarena.allocator.internal.store.PageTable;

/**
 * A row of numbers in a paged array, read and written as {@code long}s whose order is the
 * one wanted. It is either the elements of a container, or a sort's own scratch.
 */
public final class Numbers implements AutoCloseable {

	/** Negative NaNs come first as bits. Taking this off wraps them round to the top. */
	private static final long NEGATIVE_NANS = (1L << 52) - 1;

	private final Store store;

	private final PageTable pages;

	private final PagedArray array;

	/** The slot of the first number, from which the row may wrap round. */
	private final long head;

	private final ElementType<?> type;

	/** All ones for a descending order. */
	private final long flip;

	public Numbers(Store store, PagedArray array, long head, ElementType<?> type, boolean descending) {
		this.store = store;
		this.pages = PageTable.of(store);
		this.array = array;
		this.head = head;
		this.type = type;
		this.flip = descending ? -1 : 0;
	}

	/** Allocates numbers of any contents, which {@link #close()} frees. */
	public static Numbers scratch(Store store, IntegralType<?> type, long count) {
		Numbers numbers = new Numbers(store, new PagedArray(type.byteSize()), 0, type, false);
		try {
			numbers.array.reserve(store, count, false);
			return numbers;
		}
		catch (RuntimeException | Error ex) {
			numbers.close();
			throw ex;
		}
	}

	public static boolean isNumber(ElementType<?> type) {
		return type instanceof IntegralType || type instanceof FloatingType;
	}

	/** Reads a number of any type as a {@code long} that sorts as it does. */
	static long key(ElementType<?> type, Store store, long at) {
		if (type instanceof IntegralType<?> integral) {
			return integral.readLong(store, at);
		}
		return key(((FloatingType<?>) type).readDouble(store, at));
	}

	static long key(double number) {
		return flipNegative(Double.doubleToRawLongBits(number)) - NEGATIVE_NANS;
	}

	private static long flipNegative(long bits) {
		return bits ^ ((bits >> 63) >>> 1);
	}

	private long physical(long index) {
		long physical = this.head + index;
		return (physical < this.array.capacity()) ? physical : physical - this.array.capacity();
	}

	@SuppressWarnings("ReferenceEquality")
	private boolean isLong() {
		return this.type == ElementTypes.LONG;
	}

	public long get(long index) {
		long at = this.array.slot(this.pages, physical(index));
		return (isLong() ? this.pages.getLong(at) : key(this.type, this.store, at)) ^ this.flip;
	}

	public void set(long index, long key) {
		long at = this.array.slot(this.pages, physical(index));
		if (isLong()) {
			this.pages.setLong(at, key ^ this.flip);
		}
		else if (this.type instanceof IntegralType<?> integral) {
			integral.writeLong(this.store, at, key ^ this.flip);
		}
		else {
			((FloatingType<?>) this.type).writeDouble(this.store, at,
					Double.longBitsToDouble(flipNegative((key ^ this.flip) + NEGATIVE_NANS)));
		}
	}

	/** Copies numbers to the start of an array, or back from it. */
	void copy(long from, long[] keys, int count, boolean out) {
		if (isLong() && this.flip == 0) {
			for (int done = 0; done < count;) {
				done += this.array.copyRun(this.pages, physical(from + done), count - done, keys, done, out);
			}
			return;
		}
		for (int i = 0; i < count; i++) {
			if (out) {
				keys[i] = get(from + i);
			}
			else {
				set(from + i, keys[i]);
			}
		}
	}

	@Override
	public void close() {
		if (this.store.isAlive()) {
			this.array.dispose(this.store);
		}
	}

}
