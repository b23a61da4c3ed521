package dev.requestarena.container;

import java.util.Collection;
import java.util.function.Consumer;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.BinaryType;
import dev.requestarena.allocator.IntegralType;

/**
 * The keys of a range in which keys may repeat.
 */
class MultisetView<K> extends RangeCollection<K, Void, K> {

	MultisetView(Range<K, Void> range) {
		super(range, range.body::key);
	}

	@Override
	public boolean add(K element) {
		return this.range.body.add(this.range.admit(element), Datum.OBJECT);
	}

	@Override
	public boolean contains(@Nullable Object element) {
		return this.range.find(element) != 0;
	}

	/** Removes the oldest equal element. */
	@Override
	public boolean remove(@Nullable Object element) {
		return element != null && contains(element) && removeOne(element, Datum.OBJECT);
	}

	private boolean removeOne(Object element, long bits) {
		Cursor cursor = this.range.body.cursor(element, bits);
		if (!cursor.hasNext()) {
			return false;
		}
		cursor.next();
		cursor.remove();
		return true;
	}

	/** Removes every equal element, and returns their number. */
	public int erase(K element) {
		return this.range.erase(element);
	}

	/** Counts the equal elements, one by one. */
	public int count(K element) {
		return this.range.body.count(Datum.nonNull(element), Datum.OBJECT);
	}

	/** Adds an element of an {@link IntegralType}. */
	public void addLong(long element) {
		this.range.body.add(Datum.LONG, element);
	}

	/** Counts the equal elements of an {@link IntegralType}. */
	public int countLong(long element) {
		return this.range.body.count(Datum.LONG, element);
	}

	/**
	 * Removes one element of an {@link IntegralType}, and tells whether there was one.
	 */
	public boolean removeLong(long element) {
		return removeOne(Datum.LONG, element);
	}

	/** Adds an element of a {@link BinaryType}. */
	public void addBytes(byte[] bytes, int offset, int length) {
		this.range.body.add(bytes, Datum.range(bytes, offset, length));
	}

	/** Counts the equal elements of a {@link BinaryType}. */
	public int countBytes(byte[] bytes, int offset, int length) {
		return this.range.body.count(bytes, Datum.range(bytes, offset, length));
	}

	/** Removes one element of a {@link BinaryType}, and tells whether there was one. */
	public boolean removeBytes(byte[] bytes, int offset, int length) {
		return removeOne(bytes, Datum.range(bytes, offset, length));
	}

	/** Tells whether the other is of this class and has each element as often. */
	@Override
	public boolean equals(@Nullable Object other) {
		return Contents.areEqualInAnyOrder(this, other);
	}

	@Override
	final void stage(Collection<? extends K> elements, Consumer<K> action) {
		Staging.transfer(elements, this.range.body.keys.type, this.range.body, action);
	}

	@Override
	final long hashOf(Object element, long seed) {
		return this.range.body.hashEntry(element, seed);
	}

	@Override
	public int hashCode() {
		return sumOfHashCodes();
	}

}
