package dev.requestarena.container;

import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Spliterator;

import org.jspecify.annotations.Nullable;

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
		return this.range.iterator((entry) -> new WritingEntry<>(this.range.body, entry));
	}

	@Override
	public Spliterator<Map.Entry<K, V>> spliterator() {
		return this.range.spliterator(this, Spliterator.DISTINCT);
	}

	@Override
	public String toString() {
		return this.range.body.describe(this, super::toString);
	}

	private static final class WritingEntry<K, V> extends AbstractMap.SimpleEntry<K, V> {

		private final transient TableBody<K, V> body;

		WritingEntry(TableBody<K, V> body, long entry) {
			super(body.key(entry), body.value(entry));
			this.body = body;
		}

		@Override
		public V setValue(V value) {
			long entry = this.body.find(getKey(), Datum.OBJECT);
			if (entry == 0) {
				throw new IllegalStateException("The entry of " + getKey() + " is no longer in the map");
			}
			V old = this.body.valueSnapshot(entry);
			this.body.replaceValue(entry, Datum.nonNull(value), Datum.OBJECT);
			super.setValue(this.body.value(entry));
			return old;
		}

	}

}
