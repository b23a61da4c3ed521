package dev.requestarena.container.internal.table;

import java.util.Comparator;
import java.util.function.Function;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.container.internal.core.ElementAccess;

/**
 * All that is fixed about a table.
 *
 * @param keys the keys
 * @param values the values, which a set has not
 * @param multi whether keys may repeat
 * @param order a tree's comparator, unless its order is the natural one
 * @param wrapper makes the public container of a table
 */
public record TableShape<K, V>(ElementAccess<K> keys, @Nullable ElementAccess<V> values, boolean multi,
		@Nullable Comparator<? super K> order, Function<Table<K, V>, Object> wrapper) {

	public static <K, V> TableShape<K, V> ofMap(ElementType<K> keys, ElementType<V> values,
			Function<Table<K, V>, Object> wrapper) {
		return new TableShape<>(new ElementAccess<>(keys), new ElementAccess<>(values), false, null, wrapper);
	}

	public static <K> TableShape<K, Void> ofSet(ElementType<K> keys, Function<Table<K, Void>, Object> wrapper) {
		return new TableShape<>(new ElementAccess<>(keys), null, false, null, wrapper);
	}

	public TableShape<K, V> withRepeats() {
		return new TableShape<>(this.keys, this.values, true, this.order, this.wrapper);
	}

	public TableShape<K, V> orderedBy(@Nullable Comparator<? super K> comparator) {
		this.keys.checkOrdered(comparator);
		return new TableShape<>(this.keys, this.values, this.multi, comparator, this.wrapper);
	}

	/** Returns the alignment of an entry. */
	public int alignment() {
		return Math.max(this.keys.type.byteAlignment(), (this.values != null) ? this.values.type.byteAlignment() : 1);
	}

}
