package dev.requestarena.container.internal.view;

import java.util.AbstractSet;
import java.util.Iterator;
import java.util.Set;
import java.util.Spliterator;
import java.util.function.LongConsumer;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.BinaryType;
import dev.requestarena.allocator.IntegralType;
import dev.requestarena.container.internal.core.Unboxed;
import dev.requestarena.container.internal.table.Table;

/**
 * The keys of a range as a {@link Set}: a set itself, or a map's key set.
 *
 * @hidden
 */
@SuppressWarnings("InvalidBlockTag")
public class SetView<K> extends AbstractSet<K> {

	final Table<K, ?> contents;

	private final Range<K, ?> range;

	public SetView(Range<K, ?> range) {
		this.contents = range.contents;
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
		if (this.contents.shape.values() != null) {
			throw new UnsupportedOperationException("A map's key set cannot add a key; put it in the map");
		}
		return this.contents.add(this.range.admit(element), Unboxed.OBJECT);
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
		return this.range.iterator(this.contents::key);
	}

	@Override
	public Spliterator<K> spliterator() {
		return this.range.spliterator(this, Spliterator.DISTINCT);
	}

	/** Adds an element of an {@link IntegralType}, and tells whether it was new. */
	public boolean addLong(long element) {
		return this.contents.add(Unboxed.LONG, element);
	}

	/** Looks for an element of an {@link IntegralType}. */
	public boolean containsLong(long element) {
		return this.contents.find(Unboxed.LONG, element) != 0;
	}

	/** Removes an element of an {@link IntegralType}, and tells whether it was there. */
	public boolean removeLong(long element) {
		return this.contents.erase(Unboxed.LONG, element) > 0;
	}

	/** Adds an element of a {@link BinaryType}, and tells whether it was new. */
	public boolean addBytes(byte[] bytes, int offset, int length) {
		return this.contents.add(bytes, Unboxed.range(bytes, offset, length));
	}

	/** Looks for an element of a {@link BinaryType}. */
	public boolean containsBytes(byte[] bytes, int offset, int length) {
		return this.contents.find(bytes, Unboxed.range(bytes, offset, length)) != 0;
	}

	/** Removes an element of a {@link BinaryType}, and tells whether it was there. */
	public boolean removeBytes(byte[] bytes, int offset, int length) {
		return this.contents.erase(bytes, Unboxed.range(bytes, offset, length)) > 0;
	}

	/** Passes each element of an {@link IntegralType} to an action. */
	public void forEachLong(LongConsumer action) {
		IntegralType<K> type = this.contents.keys.integral();
		this.range
			.forEach((entry) -> action.accept(type.readLong(this.contents.store, entry + this.contents.keyOffset)));
	}

	@Override
	public String toString() {
		return this.contents.describe(this, super::toString);
	}

}
