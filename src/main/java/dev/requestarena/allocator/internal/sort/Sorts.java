package dev.requestarena.allocator.internal.sort;

import java.util.Comparator;
import java.util.function.LongFunction;
import java.util.function.LongUnaryOperator;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Component;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.IntegralType;
import dev.requestarena.allocator.Store;
import dev.requestarena.allocator.internal.store.BlockCutter;

/**
 * Picks the sort for a row of slots. Each is stable, and leaves the row as it was if a
 * comparator throws or memory runs out.
 */
public final class Sorts {

	/** Elements are kept on the heap for comparing only while they cannot pass this. */
	private static final long MAX_HEAP_BYTES = 8 * 1024 * 1024;

	private Sorts() {
	}

	/** Returns 1 for the natural order, -1 for its reverse, and 0 for any other. */
	@SuppressWarnings("ReferenceEquality")
	public static int direction(@Nullable Comparator<?> order) {
		if (order == null || order == (Object) Comparator.naturalOrder()) {
			return 1;
		}
		return (order == (Object) Comparator.reverseOrder()) ? -1 : 0;
	}

	/** Sorts whole elements, in natural order if there is no comparator. */
	public static <T> void byOrder(Sortable row, ElementType<T> type, @Nullable Comparator<? super T> order) {
		Store store = row.store();
		if (Numbers.isNumber(type) && direction(order) != 0) {
			byKey(row, (slot) -> Numbers.key(type, store, slot), direction(order) < 0);
		}
		else if (order != null) {
			byValue(row, (slot) -> type.read(store, slot), order);
		}
		else if (type.equals(ElementTypes.STRING)) {
			byValue(row, (slot) -> ElementTypes.STRING.read(store, slot), Comparator.naturalOrder());
		}
		else {
			bySlot(row, (left, right) -> type.compareSlots(store, left, right));
		}
	}

	/** Sorts records by one component, with {@code null} last. */
	@SuppressWarnings("unchecked")
	public static void byComponent(Sortable row, Component<?, ?> component, boolean descending) {
		Store store = row.store();
		if (!component.type().hasNaturalOrder()) {
			throw new IllegalArgumentException(component + " has no natural order; sort with a comparator");
		}
		if (component.isNullable() || !Numbers.isNumber(component.type())) {
			Comparator<Object> order = (left, right) -> ((Comparable<Object>) left).compareTo(right);
			Sorts.<@Nullable Object>byValue(row, (slot) -> component.read(store, slot),
					Comparator.nullsLast(descending ? order.reversed() : order));
		}
		else if (component.type() instanceof IntegralType) {
			byKey(row, (slot) -> component.readLong(store, slot), descending);
		}
		else {
			byKey(row, (slot) -> Numbers.key(component.readDouble(store, slot)), descending);
		}
	}

	private static void byKey(Sortable row, LongUnaryOperator keyOfSlot, boolean descending) {
		KeySort.sort(row, descending ? (slot) -> ~keyOfSlot.applyAsLong(slot) : keyOfSlot);
	}

	/** Sorts by what a function reads from each slot. */
	private static <V extends @Nullable Object> void byValue(Sortable row, LongFunction<V> reader,
			Comparator<? super V> order) {
		long affordable = MAX_HEAP_BYTES / (row.stride() + largestElement(row.store().inner()));
		if (affordable * affordable >= row.size()) {
			ComparisonSort.sort(row, affordable, reader, order);
		}
		else {
			bySlot(row, (left, right) -> order.compare(reader.apply(left), reader.apply(right)));
		}
	}

	private static long largestElement(Store store) {
		return BlockCutter.of(store).largestElement()
				+ (store.equals(store.inner()) ? 0 : largestElement(store.inner()));
	}

	/** Keeps no element on the heap. */
	private static void bySlot(Sortable row, Comparator<Long> order) {
		ComparisonSort.sort(row, row.size(), Long::valueOf, order);
	}

}
