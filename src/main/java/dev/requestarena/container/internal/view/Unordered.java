package dev.requestarena.container.internal.view;

import java.util.Collection;
import java.util.function.Function;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.internal.text.SeededHash;
import dev.requestarena.container.internal.core.Contents;
import dev.requestarena.container.internal.core.Cursor;
import dev.requestarena.container.internal.core.HeapValues;
import dev.requestarena.container.internal.core.Unboxed;
import dev.requestarena.container.internal.hash.ProbingTable;
import dev.requestarena.container.internal.table.Table;
import dev.requestarena.container.internal.table.TableShape;

/**
 * Compares collections whose order means nothing, with nothing for each element on the
 * heap.
 */
final class Unordered {

	private static final TableShape<Long, Long> POSITIONS_BY_HASH = TableShape
		.<Long, Long>ofMap(ElementTypes.LONG, ElementTypes.LONG, Function.identity()::apply)
		.withRepeats();

	/** The tally of so few elements needs no room in the allocator. */
	private static final int ON_THE_HEAP = 1024;

	private Unordered() {
	}

	/** Tells whether the other is of the same class, and has each element as often. */
	static boolean areEqualInAnyOrder(CursorCollection<?> ours, @Nullable Object other) {
		if (!(other instanceof Collection<?> theirs) || theirs.getClass() != ours.getClass()
				|| theirs.size() != ours.size()) {
			return false;
		}
		if (ours.equalsInOrder(theirs)) {
			return true;
		}
		long seed = SeededHash.newSeed();
		Allocator<Byte> allocator = ours.contents().allocator();
		Table<Long, Long> positions = Contents.open(ProbingTable.of(POSITIONS_BY_HASH),
				(ours.size() <= ON_THE_HEAP) ? new HeapValues(allocator) : allocator);
		try {
			for (Cursor cursor = ours.cursor(); cursor.hasNext();) {
				long position = cursor.next();
				positions.insert(Unboxed.LONG, ours.hashOf(ours.read(position), seed), Unboxed.LONG, position);
			}
			for (Object element : theirs) {
				if (!removeMatch(positions, ours.hashOf(element, seed), ours, element)) {
					return false;
				}
			}
			return true;
		}
		finally {
			positions.close();
		}
	}

	private static boolean removeMatch(Table<Long, Long> positions, long hash, CursorCollection<?> ours,
			Object element) {
		for (Cursor cursor = positions.cursor(Unboxed.LONG, hash); cursor.hasNext();) {
			if (ours.read(positions.value(cursor.next())).equals(element)) {
				cursor.remove();
				return true;
			}
		}
		return false;
	}

}
