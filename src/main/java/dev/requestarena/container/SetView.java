package dev.requestarena.container;

import java.util.AbstractSet;
import java.util.Iterator;
import java.util.Set;
import java.util.Spliterator;
import java.util.function.LongConsumer;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.BinaryType;
import dev.requestarena.allocator.IntegralType;

/**
 * The keys of a range as a {@link Set}: a set itself, or a map's key set.
 */
class SetView<K> extends AbstractSet<K> {

	final TableBody<K, ?> body;

	private final Range<K, ?> range;

	SetView(Range<K, ?> range) {
		this.body = range.body;
		this.range = range;
	}

	@Override
	public int size() {
		return this.range.size();
	}

	@Override
	public boolean isEmpty() {
		return this.range.isEmpty();
	}

	@Override
	public boolean contains(@Nullable Object element) {
		return this.range.find(element) != 0;
	}

	@Override
	public boolean add(K element) {
		if (this.body.layout.values() != null) {
			throw new UnsupportedOperationException("A map's key set cannot add a key; put it in the map");
		}
		return this.body.add(this.range.admit(element), Datum.OBJECT);
	}

	@Override
	public boolean remove(@Nullable Object element) {
		return this.range.erase(element) > 0;
	}

	@Override
	public void clear() {
		this.range.clear();
	}

	@Override
	public Iterator<K> iterator() {
		return this.range.iterator(this.body::key);
	}

	@Override
	public Spliterator<K> spliterator() {
		return this.range.spliterator(this, Spliterator.DISTINCT);
	}

	/** Adds an element of an {@link IntegralType}, and tells whether it was new. */
	public boolean addLong(long element) {
		return this.body.add(Datum.LONG, element);
	}

	/** Looks for an element of an {@link IntegralType}. */
	public boolean containsLong(long element) {
		return this.body.find(Datum.LONG, element) != 0;
	}

	/** Removes an element of an {@link IntegralType}, and tells whether it was there. */
	public boolean removeLong(long element) {
		return this.body.erase(Datum.LONG, element) > 0;
	}

	/** Adds an element of a {@link BinaryType}, and tells whether it was new. */
	public boolean addBytes(byte[] bytes, int offset, int length) {
		return this.body.add(bytes, Datum.range(bytes, offset, length));
	}

	/** Looks for an element of a {@link BinaryType}. */
	public boolean containsBytes(byte[] bytes, int offset, int length) {
		return this.body.find(bytes, Datum.range(bytes, offset, length)) != 0;
	}

	/** Removes an element of a {@link BinaryType}, and tells whether it was there. */
	public boolean removeBytes(byte[] bytes, int offset, int length) {
		return this.body.erase(bytes, Datum.range(bytes, offset, length)) > 0;
	}

	/** Passes each element of an {@link IntegralType} to an action. */
	public void forEachLong(LongConsumer action) {
		IntegralType<K> type = this.body.keys.integral();
		this.range.forEach((entry) -> action.accept(type.readLong(this.body.store, entry + this.body.keyOffset)));
	}

	@Override
	public String toString() {
		return this.body.describe(this, super::toString);
	}

}
