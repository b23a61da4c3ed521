package dev.requestarena.container;

import java.util.Collection;
import java.util.function.Consumer;
import java.util.function.LongFunction;

import org.jspecify.annotations.Nullable;

/**
 * One thing from each entry of a range, such as its value, as a live collection.
 */
abstract class RangeCollection<K, V, E> extends CursorCollection<E> {

	final Range<K, V> range;

	private final LongFunction<E> reader;

	RangeCollection(Range<K, V> range, LongFunction<E> reader) {
		this.range = range;
		this.reader = reader;
	}

	static <K, V> Collection<V> values(Range<K, V> range) {
		return new Values<>(range);
	}

	@Override
	final Body body() {
		return this.range.body;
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
		return this.range.body.isOrdered();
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
			super(range, range.body::value);
		}

		@Override
		void stage(Collection<? extends V> values, Consumer<V> action) {
			Staging.transfer(values, this.range.body.values().type, this.range.body, action);
		}

		@Override
		long hashOf(Object value, long seed) {
			return this.range.body.values().type.hash(value, seed);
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
