package dev.requestarena.container;

import java.util.AbstractMap;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;

import org.jspecify.annotations.Nullable;

/**
 * A range as a {@link Map}. Where {@code Map} returns the value that it has just stored,
 * this reads it back, so that a nested container comes back as a view of the element.
 */
abstract class MapView<K, V> extends AbstractMap<K, V> {

	final TableBody<K, V> body;

	private final Range<K, V> range;

	MapView(Range<K, V> range) {
		this.body = range.body;
		this.range = range;
	}

	final @Nullable V valueOrNull(long entry) {
		return (entry != 0) ? this.body.value(entry) : null;
	}

	/** Reads the value of what an insertion returned. */
	final V valueOf(long insertion) {
		return this.body.value((insertion < 0) ? ~insertion : insertion);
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
	public boolean containsKey(@Nullable Object key) {
		return this.range.find(key) != 0;
	}

	@Override
	public boolean containsValue(@Nullable Object value) {
		return values().contains(value);
	}

	@Override
	public @Nullable V get(@Nullable Object key) {
		return valueOrNull(this.range.find(key));
	}

	@Override
	public @Nullable V put(K key, V value) {
		long entry = insert(key, value);
		if (entry > 0) {
			return null;
		}
		V old = this.body.valueSnapshot(~entry);
		this.body.replaceValue(~entry, value, Datum.OBJECT);
		return old;
	}

	private long insert(K key, V value) {
		return this.body.insert(this.range.admit(key), Datum.OBJECT, Datum.nonNull(value), Datum.OBJECT);
	}

	@Override
	public @Nullable V putIfAbsent(K key, V value) {
		long entry = insert(key, value);
		return (entry < 0) ? this.body.value(~entry) : null;
	}

	/** Puts a value without reading the old one, and tells whether the key was new. */
	public boolean insertOrAssign(K key, V value) {
		return this.body.put(this.range.admit(key), Datum.OBJECT, Datum.nonNull(value), Datum.OBJECT);
	}

	/**
	 * Reads a key's value, having first put the value type's default if there was none,
	 * as C++'s {@code operator[]} does. For a nested container that is a view, to add to.
	 */
	public V getOrCreate(K key) {
		return valueOf(this.body.insert(this.range.admit(key), Datum.OBJECT, Datum.DEFAULT, Datum.OBJECT));
	}

	@Override
	public void putAll(Map<? extends K, ? extends V> entries) {
		this.body.enter();
		entries.forEach(this::insertOrAssign);
	}

	@Override
	public @Nullable V remove(@Nullable Object key) {
		long entry = this.range.find(key);
		if (entry == 0) {
			return null;
		}
		V old = this.body.valueSnapshot(entry);
		this.range.erase(key);
		return old;
	}

	@Override
	public boolean remove(@Nullable Object key, @Nullable Object value) {
		return this.range.seek(key, value, true);
	}

	/** Removes a key without reading its value, and tells whether it was there. */
	public boolean erase(K key) {
		return this.range.erase(key) > 0;
	}

	@Override
	public @Nullable V computeIfAbsent(K key, Function<? super K, ? extends @Nullable V> function) {
		Objects.requireNonNull(function, "function");
		V old = get(Datum.nonNull(key));
		return (old != null) ? old : store(key, function.apply(key));
	}

	@Override
	public @Nullable V computeIfPresent(K key, BiFunction<? super K, ? super V, ? extends @Nullable V> function) {
		Objects.requireNonNull(function, "function");
		V old = get(key);
		return (old != null) ? store(key, function.apply(key, old)) : null;
	}

	@Override
	public @Nullable V compute(K key, BiFunction<? super K, ? super @Nullable V, ? extends @Nullable V> function) {
		return store(key, function.apply(key, get(key)));
	}

	@Override
	public @Nullable V merge(K key, V value, BiFunction<? super V, ? super V, ? extends @Nullable V> function) {
		Objects.requireNonNull(function, "function");
		long entry = insert(key, value);
		return (entry > 0) ? this.body.value(entry) : store(key, function.apply(this.body.value(~entry), value));
	}

	/** Puts a value and reads it back or, given none, removes the key. */
	private @Nullable V store(K key, @Nullable V value) {
		if (value == null) {
			erase(key);
			return null;
		}
		long entry = insert(key, value);
		if (entry < 0) {
			this.body.replaceValue(~entry, value, Datum.OBJECT);
		}
		return valueOf(entry);
	}

	@Override
	public void forEach(BiConsumer<? super K, ? super V> action) {
		Objects.requireNonNull(action, "action");
		this.range.forEach((entry) -> action.accept(this.body.key(entry), this.body.value(entry)));
	}

	@Override
	public void replaceAll(BiFunction<? super K, ? super V, ? extends V> function) {
		Objects.requireNonNull(function, "function");
		this.body.enter();
		int version = this.body.version;
		this.range.forEach((entry) -> {
			V value = Datum.nonNull(function.apply(this.body.key(entry), this.body.value(entry)));
			this.body.enter(version);
			this.body.replaceValue(entry, value, Datum.OBJECT);
		});
	}

	@Override
	public void clear() {
		this.range.clear();
	}

	@Override
	public Set<K> keySet() {
		return new SetView<>(this.range);
	}

	@Override
	public Collection<V> values() {
		return RangeCollection.values(this.range);
	}

	@Override
	public Set<Entry<K, V>> entrySet() {
		return new EntrySet<>(this.range);
	}

	@Override
	public String toString() {
		return this.body.describe(this, super::toString);
	}

}
