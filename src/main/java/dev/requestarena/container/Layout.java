package dev.requestarena.container;

import java.util.Comparator;
import java.util.function.Function;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.IntegralType;
import org.jspecify.annotations.Nullable;

/**
 * All that is fixed about a table.
 *
 * @param keys the keys
 * @param values the values, which a set has not
 * @param multi whether keys may repeat
 * @param order a tree's comparator, unless its order is the natural one
 * @param wrapper makes the public container of a body
 */
record Layout<K, V>(Column<K> keys, @Nullable Column<V> values, boolean multi, @Nullable Comparator<? super K> order,
		Function<TableBody<K, V>, Object> wrapper) {

	static <K, V> Layout<K, V> ofMap(ElementType<K> keys, ElementType<V> values,
			Function<TableBody<K, V>, Object> wrapper) {
		return new Layout<>(new Column<>(keys), new Column<>(values), false, null, wrapper);
	}

	static <K> Layout<K, Void> ofSet(ElementType<K> keys, Function<TableBody<K, Void>, Object> wrapper) {
		return new Layout<>(new Column<>(keys), null, false, null, wrapper);
	}

	Layout<K, V> withRepeats() {
		return new Layout<>(this.keys, this.values, true, this.order, this.wrapper);
	}

	TableBody<K, V> hashed() {
		boolean fitsSlot = !this.multi && this.keys.type instanceof IntegralType
				&& (this.values == null || this.values.type.byteSize() <= Long.BYTES);
		return fitsSlot ? new InlineHashBody<>(this) : new NodeHashBody<>(this);
	}

	TableBody<K, V> ordered(@Nullable Comparator<? super K> comparator) {
		this.keys.checkOrdered(comparator);
		return new TreeBody<>(new Layout<>(this.keys, this.values, this.multi, comparator, this.wrapper));
	}

}
