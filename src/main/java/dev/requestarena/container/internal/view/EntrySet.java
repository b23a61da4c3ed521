package dev.requestarena.container.internal.view;

import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Spliterator;

import org.jspecify.annotations.Nullable;

import dev.requestarena.container.internal.core.ElementAccess;
import dev.requestarena.container.internal.core.Unboxed;
import dev.requestarena.container.internal.table.Table;

/**
 * A map's entries. Each holds the key and value as they were read, and writes a new value
 * through to the map.
 */
final class EntrySet<K, V> extends AbstractSet<Map.Entry<K, V>> {

	private final Range<K, V> range;

	EntrySet(Range<K, V> range) {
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
	public boolean contains(@Nullable Object other) {
		return other instanceof Map.Entry<?, ?> entry && this.range.seek(entry.getKey(), entry.getValue(), false);
	}

	@Override
	public boolean remove(@Nullable Object other) {
		return other instanceof Map.Entry<?, ?> entry && this.range.seek(entry.getKey(), entry.getValue(), true);
	}

	@Override
	public void clear() {
		this.range.clear();
	}

	@Override
	public Iterator<Map.Entry<K, V>> iterator() {
		return this.range.iterator((entry) -> new WritingEntry<>(this.range.contents, entry));
	}

	@Override
	public Spliterator<Map.Entry<K, V>> spliterator() {
		return this.range.spliterator(this, Spliterator.DISTINCT);
	}

	@Override
	public String toString() {
		return this.range.contents.describe(this, super::toString);
	}

	private static final class WritingEntry<K, V> extends AbstractMap.SimpleEntry<K, V> {

		private final transient Table<K, V> contents;

		WritingEntry(Table<K, V> contents, long entry) {
			super(contents.key(entry), contents.value(entry));
			this.contents = contents;
		}

		@Override
		public V setValue(V value) {
			long entry = this.contents.find(getKey(), Unboxed.OBJECT);
			if (entry == 0) {
				throw new IllegalStateException("The entry of " + getKey() + " is no longer in the map");
			}
			V old = this.contents.exchangeValue(entry, ElementAccess.nonNull(value));
			super.setValue(this.contents.value(entry));
			return old;
		}

	}

}
