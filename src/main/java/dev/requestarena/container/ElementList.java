package dev.requestarena.container;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

import dev.requestarena.allocator.BinaryType;
import dev.requestarena.allocator.FloatingType;
import dev.requestarena.allocator.IntegralType;

/**
 * What the vector and the linked list add to {@link List}.
 */
abstract class ElementList<T> extends ListView<T> {

	ElementList(ListBody<T> body) {
		super(body);
	}

	/**
	 * Appends the element type's default value and reads it back. For a nested container
	 * that is a view of a new, empty one.
	 */
	public T emplace() {
		return this.body.read(this.body.append(Datum.DEFAULT, Datum.OBJECT));
	}

	/** Replaces an element without reading the old one. */
	public void replace(int index, T element) {
		this.body.replace(locate(index), Datum.nonNull(element), Datum.OBJECT);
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
			while (this.body.size < size) {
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
		return this.body.readLong(this.body.locate(index));
	}

	/** Replaces an element of an {@link IntegralType}. */
	public void setLong(int index, long value) {
		this.body.replace(this.body.locate(index), Datum.LONG, value);
	}

	/** Appends an element of an {@link IntegralType}. */
	public void addLong(long value) {
		this.body.append(Datum.LONG, value);
	}

	/** Reads an element of a {@link FloatingType}. */
	public double getDouble(int index) {
		return this.body.readDouble(this.body.locate(index));
	}

	/** Replaces an element of a {@link FloatingType}. */
	public void setDouble(int index, double value) {
		this.body.replace(this.body.locate(index), Datum.DOUBLE, Datum.bits(value));
	}

	/** Appends an element of a {@link FloatingType}. */
	public void addDouble(double value) {
		this.body.append(Datum.DOUBLE, Datum.bits(value));
	}

	/** Measures an element of a {@link BinaryType}, in bytes. */
	public int byteLength(int index) {
		return this.body.byteLength(this.body.locate(index));
	}

	/** Copies an element of a {@link BinaryType} to an array, and returns its length. */
	public int getBytes(int index, byte[] target, int offset) {
		return this.body.readBytes(this.body.locate(index), target, offset);
	}

	/** Replaces an element of a {@link BinaryType} with part of an array. */
	public void setBytes(int index, byte[] bytes, int offset, int length) {
		this.body.replace(this.body.locate(index), bytes, Datum.range(bytes, offset, length));
	}

	/** Appends part of an array as one element of a {@link BinaryType}. */
	public void addBytes(byte[] bytes, int offset, int length) {
		this.body.append(bytes, Datum.range(bytes, offset, length));
	}

	/**
	 * Streams the elements of an {@link IntegralType}, and fails fast as an iterator
	 * does.
	 */
	public LongStream longStream() {
		this.body.column.integral();
		return positions().map(this.body::readLong);
	}

	/**
	 * Streams the elements of a {@link FloatingType}, and fails fast as an iterator does.
	 */
	public DoubleStream doubleStream() {
		this.body.column.floating();
		return positions().mapToDouble(this.body::readDouble);
	}

	private LongStream positions() {
		long end = locateGap(size());
		int version = this.body.version;
		return LongStream.iterate(locateGap(0), (position) -> position != end, (position) -> {
			this.body.enter(version);
			return this.body.after(position);
		}).map((position) -> {
			this.body.enter(version);
			return position;
		});
	}

}
