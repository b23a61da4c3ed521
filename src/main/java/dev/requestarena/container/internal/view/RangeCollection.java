package dev.requestarena.container.internal.view;

import java.util.Collection;
import java.util.function.Consumer;
import java.util.function.LongFunction;

import org.jspecify.annotations.Nullable;

import dev.requestarena.container.internal.core.Contents;
import dev.requestarena.container.internal.core.Cursor;

/**
 * One thing from each entry of a range, such as its value, as a live collection.
 *
 * @hidden
 */
@SuppressWarnings("InvalidBlockTag")
public abstract class RangeCollection<K, V, E> extends CursorCollection<E> {

	final Range<K, V> range;

	private final LongFunction<E> reader;

	protected RangeCollection(Range<K, V> range, LongFunction<E> reader) {
		this.range = range;
		this.reader = reader;
	}

	@Override
	final Contents contents() {
		return this.range.contents;
	}

	@Override
	final Cursor cursor() {
		return this.range.cursor();
	}

	@Override
	final E read(long entry) {
		return this.reader.apply(entry);
	}

	@Override
	final boolean isOrdered() {
		return this.range.contents.isOrdered();
	}

	@Override
	final long hashOf(Object element, long seed) {
		return this.range.contents.hashEntry(element, seed);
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
	public void clear() {
		this.range.clear();
	}

	static class Values<K, V> extends RangeCollection<K, V, V> {

		Values(Range<K, V> range) {
			super(range, range.contents::value);
		}

		@Override
		void stage(Collection<? extends V> values, Consumer<V> action) {
			Staging.transfer(values, this.range.contents.values().type, this.range.contents, action);
		}

		@Override
		public boolean contains(@Nullable Object value) {
			return this.range.seek(cursor(), value, false);
		}

		@Override
		public boolean remove(@Nullable Object value) {
			return this.range.seek(cursor(), value, true);
		}

	}

}
