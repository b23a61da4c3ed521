package dev.requestarena.container.internal.view;

import java.util.Collection;
import java.util.function.Consumer;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.BinaryType;
import dev.requestarena.allocator.IntegralType;
import dev.requestarena.container.internal.core.Cursor;
import dev.requestarena.container.internal.core.ElementAccess;
import dev.requestarena.container.internal.core.Unboxed;

/**
 * The keys of a range in which keys may repeat.
 *
 * @hidden
 */
@SuppressWarnings("InvalidBlockTag")
public class MultisetView<K> extends RangeCollection<K, Void, K> {

	public MultisetView(Range<K, Void> range) {
		super(range, range.contents::key);
	}

	@Override
	public boolean add(K element) {
		return this.range.contents.add(this.range.admit(element), Unboxed.OBJECT);
	}

	@Override
	public boolean contains(@Nullable Object element) {
		return this.range.find(element) != 0;
	}

	/** Removes the oldest equal element. */
	@Override
	public boolean remove(@Nullable Object element) {
		return element != null && contains(element) && removeOne(element, Unboxed.OBJECT);
	}

	private boolean removeOne(Object element, long bits) {
		Cursor cursor = this.range.contents.cursor(element, bits);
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
		return this.range.contents.count(ElementAccess.nonNull(element), Unboxed.OBJECT);
	}

	/** Adds an element of an {@link IntegralType}. */
	public void addLong(long element) {
		this.range.contents.add(Unboxed.LONG, element);
	}

	/** Counts the equal elements of an {@link IntegralType}. */
	public int countLong(long element) {
		return this.range.contents.count(Unboxed.LONG, element);
	}

	/**
	 * Removes one element of an {@link IntegralType}, and tells whether there was one.
	 */
	public boolean removeLong(long element) {
		return removeOne(Unboxed.LONG, element);
	}

	/** Adds an element of a {@link BinaryType}. */
	public void addBytes(byte[] bytes, int offset, int length) {
		this.range.contents.add(bytes, Unboxed.range(bytes, offset, length));
	}

	/** Counts the equal elements of a {@link BinaryType}. */
	public int countBytes(byte[] bytes, int offset, int length) {
		return this.range.contents.count(bytes, Unboxed.range(bytes, offset, length));
	}

	/** Removes one element of a {@link BinaryType}, and tells whether there was one. */
	public boolean removeBytes(byte[] bytes, int offset, int length) {
		return removeOne(bytes, Unboxed.range(bytes, offset, length));
	}

	/** Tells whether the other is of this class and has each element as often. */
	@Override
	public boolean equals(@Nullable Object other) {
		return Unordered.areEqualInAnyOrder(this, other);
	}

	@Override
	final void stage(Collection<? extends K> elements, Consumer<K> action) {
		Staging.transfer(elements, this.range.contents.keys.type, this.range.contents, action);
	}

	@Override
	public int hashCode() {
		return sumOfHashCodes();
	}

}
