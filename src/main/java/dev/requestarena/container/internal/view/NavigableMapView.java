package dev.requestarena.container.internal.view;

import java.util.Comparator;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.SortedMap;

import org.jspecify.annotations.Nullable;

/**
 * A tree's range as a {@link NavigableMap}.
 *
 * @hidden
 */
@SuppressWarnings("InvalidBlockTag")
public class NavigableMapView<K, V> extends PrimitiveMap<K, V> implements NavigableMap<K, V> {

	private final TreeRange<K, V> range;

	public NavigableMapView(TreeRange<K, V> range) {
		super(range);
		this.range = range;
	}

	@Override
	public @Nullable Comparator<? super K> comparator() {
		return this.range.comparator();
	}

	@Override
	public K firstKey() {
		return navigableKeySet().first();
	}

	@Override
	public K lastKey() {
		return navigableKeySet().last();
	}

	@Override
	public @Nullable K lowerKey(K key) {
		return navigableKeySet().lower(key);
	}

	@Override
	public @Nullable K floorKey(K key) {
		return navigableKeySet().floor(key);
	}

	@Override
	public @Nullable K ceilingKey(K key) {
		return navigableKeySet().ceiling(key);
	}

	@Override
	public @Nullable K higherKey(K key) {
		return navigableKeySet().higher(key);
	}

	@Override
	public @Nullable Entry<K, V> firstEntry() {
		return this.range.entryOrNull(this.range.first());
	}

	@Override
	public @Nullable Entry<K, V> lastEntry() {
		return this.range.entryOrNull(this.range.last());
	}

	@Override
	public @Nullable Entry<K, V> lowerEntry(K key) {
		return this.range.entryOrNull(this.range.before(key, false));
	}

	@Override
	public @Nullable Entry<K, V> floorEntry(K key) {
		return this.range.entryOrNull(this.range.before(key, true));
	}

	@Override
	public @Nullable Entry<K, V> ceilingEntry(K key) {
		return this.range.entryOrNull(this.range.after(key, true));
	}

	@Override
	public @Nullable Entry<K, V> higherEntry(K key) {
		return this.range.entryOrNull(this.range.after(key, false));
	}

	@Override
	public @Nullable Entry<K, V> pollFirstEntry() {
		return this.range.pollEntry(this.range.first());
	}

	@Override
	public @Nullable Entry<K, V> pollLastEntry() {
		return this.range.pollEntry(this.range.last());
	}

	@Override
	public NavigableSet<K> keySet() {
		return navigableKeySet();
	}

	@Override
	public NavigableSet<K> navigableKeySet() {
		return new NavigableSetView<>(this.range);
	}

	@Override
	public NavigableSet<K> descendingKeySet() {
		return navigableKeySet().descendingSet();
	}

	@Override
	public NavigableMap<K, V> descendingMap() {
		return new NavigableMapView<>(this.range.reversed());
	}

	@Override
	public NavigableMap<K, V> subMap(K from, boolean fromInclusive, K to, boolean toInclusive) {
		return new NavigableMapView<>(this.range.between(from, fromInclusive, to, toInclusive));
	}

	@Override
	public NavigableMap<K, V> headMap(K to, boolean inclusive) {
		return new NavigableMapView<>(this.range.to(to, inclusive));
	}

	@Override
	public NavigableMap<K, V> tailMap(K from, boolean inclusive) {
		return new NavigableMapView<>(this.range.from(from, inclusive));
	}

	@Override
	public SortedMap<K, V> subMap(K from, K to) {
		return subMap(from, true, to, false);
	}

	@Override
	public SortedMap<K, V> headMap(K to) {
		return headMap(to, false);
	}

	@Override
	public SortedMap<K, V> tailMap(K from) {
		return tailMap(from, true);
	}

}
