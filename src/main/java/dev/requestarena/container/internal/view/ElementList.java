package dev.requestarena.container.internal.view;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

import dev.requestarena.allocator.BinaryType;
import dev.requestarena.allocator.FloatingType;
import dev.requestarena.allocator.IntegralType;
import dev.requestarena.container.internal.core.ElementAccess;
import dev.requestarena.container.internal.core.Unboxed;
import dev.requestarena.container.internal.sequence.Sequence;

/**
 * What the vector and the linked list add to {@link List}.
 *
 * @hidden
 */
@SuppressWarnings("InvalidBlockTag")
public abstract class ElementList<T> extends ListView<T> {

	protected ElementList(Sequence<T> contents) {
		super(contents);
	}

	/**
	 * Appends the element type's default value and reads it back. For a nested container
	 * that is a view of a new, empty one.
	 */
	public T emplace() {
		return this.contents.read(this.contents.append(Unboxed.DEFAULT, Unboxed.OBJECT));
	}

	@Override
	@SuppressWarnings("unchecked")
	public T get(int index) {
		if (this.contents.elements.isLong) {
			return (T) Long.valueOf(this.contents.wordAt(index, 0));
		}
		if (this.contents.elements.isMutable) {
			return super.get(index);
		}
		long slot = this.contents.slotAt(index);
		return this.contents.elements.read(this.contents.store, slot);
	}

	@Override
	public boolean add(T element) {
		if (element instanceof Long number && this.contents.elements.isLong) {
			this.contents.appendLong(number);
		}
		else {
			this.contents.append(ElementAccess.nonNull(element), Unboxed.OBJECT);
		}
		return true;
	}

	/** Replaces an element without reading the old one. */
	public void replace(int index, T element) {
		this.contents.replace(locate(index), ElementAccess.nonNull(element), Unboxed.OBJECT);
	}

	/** Removes the elements from one index to before another, without reading them. */
	public void erase(int from, int to) {
		removeRange(from, to);
	}

	/**
	 * Removes elements from the end, or appends copies of one, until there are so many.
	 */
	public void resize(int size, T filler) {
		int oldSize = size();
		if (size < 0) {
			throw new IllegalArgumentException("Size must not be negative, but is " + size);
		}
		removeRange(Math.min(size, oldSize), oldSize);
		try {
			while (this.contents.size < size) {
				add(filler);
			}
		}
		catch (RuntimeException | Error ex) {
			removeRange(oldSize, size());
			throw ex;
		}
	}

	/** Reads an element of an {@link IntegralType}. */
	public long getLong(int index) {
		return this.contents.elements.isLong ? this.contents.wordAt(index, 0)
				: this.contents.readLong(this.contents.locate(index));
	}

	/** Replaces an element of an {@link IntegralType}. */
	public void setLong(int index, long value) {
		this.contents.replace(this.contents.locate(index), Unboxed.LONG, value);
	}

	/** Appends an element of an {@link IntegralType}. */
	public void addLong(long value) {
		this.contents.appendLong(value);
	}

	/** Reads an element of a {@link FloatingType}. */
	public double getDouble(int index) {
		return this.contents.readDouble(this.contents.locate(index));
	}

	/** Replaces an element of a {@link FloatingType}. */
	public void setDouble(int index, double value) {
		this.contents.replace(this.contents.locate(index), Unboxed.DOUBLE, Unboxed.bits(value));
	}

	/** Appends an element of a {@link FloatingType}. */
	public void addDouble(double value) {
		this.contents.append(Unboxed.DOUBLE, Unboxed.bits(value));
	}

	/** Measures an element of a {@link BinaryType}, in bytes. */
	public int byteLength(int index) {
		return this.contents.byteLength(this.contents.locate(index));
	}

	/** Copies an element of a {@link BinaryType} to an array, and returns its length. */
	public int getBytes(int index, byte[] target, int offset) {
		return this.contents.readBytes(this.contents.locate(index), target, offset);
	}

	/** Replaces an element of a {@link BinaryType} with part of an array. */
	public void setBytes(int index, byte[] bytes, int offset, int length) {
		this.contents.replace(this.contents.locate(index), bytes, Unboxed.range(bytes, offset, length));
	}

	/** Appends part of an array as one element of a {@link BinaryType}. */
	public void addBytes(byte[] bytes, int offset, int length) {
		this.contents.append(bytes, Unboxed.range(bytes, offset, length));
	}

	/**
	 * Streams the elements of an {@link IntegralType}, and fails fast as an iterator
	 * does.
	 */
	public LongStream longStream() {
		this.contents.elements.integral();
		return SlotSpliterator.stream(this.contents, this.contents.elements.isLong ? 0 : -1,
				this.contents.elements::readLong);
	}

	/**
	 * Streams the elements of a {@link FloatingType}, and fails fast as an iterator does.
	 */
	public DoubleStream doubleStream() {
		FloatingType<T> type = this.contents.elements.floating();
		return SlotSpliterator
			.stream(this.contents, (type.byteSize() == Double.BYTES) ? 0 : -1,
					(store, slot) -> Unboxed.bits(type.readDouble(store, slot)))
			.mapToDouble(Double::longBitsToDouble);
	}

}
