package dev.requestarena.container.internal.view;

import java.util.AbstractMap;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Component;
import dev.requestarena.container.internal.core.ElementAccess;
import dev.requestarena.container.internal.core.Unboxed;
import dev.requestarena.container.internal.table.Table;

/**
 * A range as a {@link Map}. Where {@code Map} returns the value that it has just stored,
 * this reads it back, so that a nested container comes back as a view of the element.
 *
 * @hidden
 */
@SuppressWarnings("InvalidBlockTag")
public abstract class MapView<K, V> extends AbstractMap<K, V> {

	final Table<K, V> contents;

	private final Range<K, V> range;

	protected MapView(Range<K, V> range) {
		this.contents = range.contents;
		this.range = range;
	}

	final @Nullable V valueOrNull(long entry) {
		return (entry != 0) ? this.contents.value(entry) : null;
	}

	/** Reads the value of what an insertion returned. */
	final V valueOf(long insertion) {
		return this.contents.value((insertion < 0) ? ~insertion : insertion);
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
		return (entry > 0) ? null : this.contents.exchangeValue(~entry, value);
	}

	private long insert(K key, V value) {
		return this.contents.insert(this.range.admit(key), Unboxed.OBJECT, ElementAccess.nonNull(value),
				Unboxed.OBJECT);
	}

	@Override
	public @Nullable V putIfAbsent(K key, V value) {
		long entry = insert(key, value);
		return (entry < 0) ? this.contents.value(~entry) : null;
	}

	/** Puts a value without reading the old one, and tells whether the key was new. */
	public boolean insertOrAssign(K key, V value) {
		return this.contents.put(this.range.admit(key), Unboxed.OBJECT, ElementAccess.nonNull(value), Unboxed.OBJECT);
	}

	/**
	 * Reads a key's value, having first put the value type's default if there was none,
	 * as C++'s {@code operator[]} does. For a nested container that is a view, to add to.
	 */
	public V getOrCreate(K key) {
		return valueOf(this.contents.insert(this.range.admit(key), Unboxed.OBJECT, Unboxed.DEFAULT, Unboxed.OBJECT));
	}

	@Override
	public void putAll(Map<? extends K, ? extends V> entries) {
		this.contents.enter();
		entries.forEach(this::insertOrAssign);
	}

	@Override
	public @Nullable V remove(@Nullable Object key) {
		long entry = this.range.find(key);
		if (entry == 0) {
			return null;
		}
		V old = this.contents.valueSnapshot(entry);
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
		V old = get(ElementAccess.nonNull(key));
		return (old != null) ? old : store(key, function.apply(key));
	}

	@Override
	public @Nullable V computeIfPresent(K key, BiFunction<? super K, ? super V, ? extends @Nullable V> function) {
		Objects.requireNonNull(function, "function");
		long entry = this.range.find(key);
		int version = this.contents.version;
		return (entry != 0) ? update(key, entry, version, function.apply(key, this.contents.value(entry))) : null;
	}

	@Override
	public @Nullable V compute(K key, BiFunction<? super K, ? super @Nullable V, ? extends @Nullable V> function) {
		long entry = this.range.find(key);
		int version = this.contents.version;
		return update(key, entry, version, function.apply(key, valueOrNull(entry)));
	}

	@Override
	public @Nullable V merge(K key, V value, BiFunction<? super V, ? super V, ? extends @Nullable V> function) {
		Objects.requireNonNull(function, "function");
		long entry = insert(key, value);
		if (entry > 0) {
			return readBack(entry, value);
		}
		int version = this.contents.version;
		return update(key, ~entry, version, function.apply(this.contents.value(~entry), value));
	}

	/**
	 * Stores a function's result in the entry that was found, if the map is as it was.
	 */
	private @Nullable V update(K key, long entry, int version, @Nullable V value) {
		this.contents.refresh();
		if (value == null || entry == 0 || this.contents.version != version) {
			return store(key, value);
		}
		this.contents.replaceValue(entry, value, Unboxed.OBJECT);
		return readBack(entry, value);
	}

	private V readBack(long entry, V stored) {
		return (this.contents.values().mayNest || this.contents.lends()) ? this.contents.value(entry) : stored;
	}

	/** Puts a value and reads it back or, given none, removes the key. */
	private @Nullable V store(K key, @Nullable V value) {
		if (value == null) {
			erase(key);
			return null;
		}
		long entry = insert(key, value);
		if (entry < 0) {
			this.contents.replaceValue(~entry, value, Unboxed.OBJECT);
		}
		return valueOf(entry);
	}

	@Override
	public void forEach(BiConsumer<? super K, ? super V> action) {
		Objects.requireNonNull(action, "action");
		this.range.forEach((entry) -> action.accept(this.contents.key(entry), this.contents.value(entry)));
	}

	@Override
	public void replaceAll(BiFunction<? super K, ? super V, ? extends V> function) {
		Objects.requireNonNull(function, "function");
		this.contents.enter();
		int version = this.contents.version;
		this.range.forEach((entry) -> {
			V value = ElementAccess.nonNull(function.apply(this.contents.key(entry), this.contents.value(entry)));
			this.contents.enter(version);
			this.contents.replaceValue(entry, value, Unboxed.OBJECT);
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
		return new RangeCollection.Values<>(this.range);
	}

	@Override
	public Set<Entry<K, V>> entrySet() {
		return new EntrySet<>(this.range);
	}

	@Override
	public String toString() {
		return this.contents.describe(this, super::toString);
	}

	/**
	 * Reads one component of a key's record, or returns {@code null} if there is none.
	 */
	public <C> @Nullable C get(K key, Component<V, C> component) {
		component = this.contents.values().own(component);
		long entry = this.range.find(key);
		return (entry != 0) ? component.read(this.contents.store, entry + this.contents.valueOffset) : null;
	}

	/** Replaces one component of a key's record, and tells whether the key was there. */
	public <C> boolean set(K key, Component<V, C> component, @Nullable C value) {
		component = this.contents.values().own(component);
		long entry = this.range.find(key);
		if (entry != 0) {
			this.contents.beforeWriting(entry + this.contents.valueOffset, null);
			component.write(this.contents.store, entry + this.contents.valueOffset, value);
		}
		return entry != 0;
	}

}
