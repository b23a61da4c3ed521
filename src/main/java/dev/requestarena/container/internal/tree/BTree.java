package dev.requestarena.container.internal.tree;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.function.LongSupplier;

import dev.requestarena.allocator.internal.store.PageTable;
import dev.requestarena.container.internal.core.Contents;
import dev.requestarena.container.internal.core.Cursor;
import dev.requestarena.container.internal.core.Unboxed;
import dev.requestarena.container.internal.table.TableShape;

/**
 * The tree: entries in the order of their keys, and equal keys in the order of insertion.
 */
public final class BTree<K, V> extends TreeNodes<K, V> {

	/** Whether keys are {@code long}s in natural order, which need no call to compare. */
	private final boolean longKeys;

	public BTree(TableShape<K, V> shape) {
		super(shape);
		this.longKeys = shape.keys().isLong && shape.order() == null;
	}

	private int compare(long entry, Object key, long bits) {
		return this.keys.compare(this.store, entry, key, bits, this.shape.order());
	}

	/**
	 * Descends to the gap of a key, before or after any that are equal.
	 * @param stopAtEqual whether to return the complement of an equal key's position
	 */
	private long descend(Object key, long bits, boolean afterEqual, boolean stopAtEqual) {
		if (this.longKeys && stopAtEqual && (key instanceof Long || key == Unboxed.LONG)) {
			return descendTo((key instanceof Long boxed) ? boxed : bits);
		}
		long node = this.root;
		for (int depth = 0; node != 0; depth = deeper(depth)) {
			int index = search(node, key, bits, afterEqual, stopAtEqual);
			if (index < 0) {
				return ~position(node, ~index);
			}
			if (isLeaf(node)) {
				return position(node, index);
			}
			node = child(node, index);
		}
		return 0;
	}

	private int search(long node, Object key, long bits, boolean afterEqual, boolean stopAtEqual) {
		int low = 0;
		for (int high = count(node); low < high;) {
			int middle = (low + high) >>> 1;
			int order = compare(entry(node, middle), key, bits);
			if (order == 0 && stopAtEqual) {
				return ~middle;
			}
			if (order < 0 || (order == 0 && afterEqual)) {
				low = middle + 1;
			}
			else {
				high = middle;
			}
		}
		return low;
	}

	/**
	 * Descends among unique {@code long}s. In each node it looks at seven keys at once,
	 * and then at those between two of them: the cache misses overlap, and nothing
	 * branches on a key.
	 */
	private long descendTo(long key) {
		long node = this.root;
		int step = (this.most + 8) / 8;
		for (int depth = 0; node != 0; depth = deeper(depth)) {
			MemorySegment page = this.pages.page(node);
			long start = PageTable.offset(node);
			int last = page.get(ValueLayout.JAVA_SHORT_UNALIGNED, start + COUNT) - 1;
			int low = step * countBelow(page, start, step - 1, step, 7, last, key);
			int index = Math.min(low + countBelow(page, start, low, 1, step - 1, last, key), last + 1);
			if (keyAt(page, start, Math.min(index, last)) == key) {
				return ~position(node, index);
			}
			if (page.get(ValueLayout.JAVA_SHORT_UNALIGNED, start + INNER) == 0) {
				return position(node, index);
			}
			node = page.get(ValueLayout.JAVA_LONG_UNALIGNED, childSlot(start, index));
		}
		return 0;
	}

	/**
	 * Counts the lesser among some evenly spaced keys. The last stands in for any beyond
	 * it.
	 */
	private int countBelow(MemorySegment page, long start, int first, int step, int count, int last, long key) {
		int below = 0;
		for (int i = 0; i < count; i++) {
			below -= isLess(keyAt(page, start, Math.min(first + i * step, last)), key);
		}
		return below;
	}

	private long keyAt(MemorySegment page, long start, int index) {
		return page.get(ValueLayout.JAVA_LONG_UNALIGNED, entry(start, index));
	}

	/** Returns all ones or all zeros. */
	private static int isLess(long left, long right) {
		long difference = left - right;
		return (int) ((difference ^ ((left ^ right) & (difference ^ left))) >> 63);
	}

	/** Returns the position of the first entry in one direction, or 0. */
	public long first(boolean forward) {
		return beside(edge(this.root, !forward), forward);
	}

	/** Returns the nearest position to one side of a key or, if inclusive, at it. */
	public long nearest(Object key, long bits, boolean forward, boolean inclusive) {
		long gap = descend(key, bits, forward != inclusive, inclusive && !this.shape.multi());
		return (gap < 0) ? ~gap : beside(gap, forward);
	}

	private long positionOf(Object key, long bits) {
		enter();
		if (!this.shape.multi()) {
			long found = descend(key, bits, false, true);
			return (found < 0) ? ~found : 0;
		}
		long position = nearest(key, bits, true, true);
		return (position != 0 && compare(entry(position), key, bits) == 0) ? position : 0;
	}

	@Override
	public long find(Object key, long bits) {
		return entry(positionOf(key, bits));
	}

	@Override
	public long insert(Object key, long keyBits, Object value, long valueBits) {
		enter();
		int expected = this.version;
		long gap = descend(key, keyBits, true, !this.shape.multi());
		if (gap < 0) {
			return ~entry(~gap);
		}
		refresh(expected);
		checkSize(this.size + 1);
		long position = open(gap);
		try {
			constructEntry(entry(position), key, keyBits, value, valueBits);
		}
		catch (RuntimeException | Error ex) {
			shut(position);
			changed();
			throw ex;
		}
		grewByOne();
		return entry(position);
	}

	/** Erases an entry, and returns the gap that it leaves. */
	public long eraseAt(long position) {
		destroyEntry(entry(position));
		long gap = shut(position);
		resized(-1);
		return gap;
	}

	/** It counts first, as the key may be a view of an entry that goes. */
	@Override
	public int erase(Object key, long bits) {
		long position = positionOf(key, bits);
		int count = (position == 0) ? 0 : this.shape.multi() ? count(key, bits) : 1;
		for (int i = 0; i < count; i++) {
			position = beside(eraseAt(position), true);
		}
		return count;
	}

	@Override
	public Cursor cursor() {
		enter();
		return cursor(first(true), () -> 0, true);
	}

	@Override
	public Cursor cursor(Object key, long bits) {
		long first = positionOf(key, bits);
		if (first == 0 || !this.shape.multi()) {
			return new Walk(first, () -> 0, true, 1);
		}
		return cursor(first, () -> nearest(key, bits, true, false), true);
	}

	/**
	 * Walks in one direction from a position.
	 * @param end finds the position to stop before, which a removal can move
	 */
	public Cursor cursor(long first, LongSupplier end, boolean forward) {
		return new Walk(first, end, forward, this.size);
	}

	@Override
	public boolean isOrdered() {
		return true;
	}

	@Override
	public Contents blank() {
		return new BTree<>(this.shape);
	}

	private final class Walk implements Cursor {

		private static final long UNKNOWN = -1;

		private final LongSupplier findEnd;

		private final boolean forward;

		private long left;

		private long end = UNKNOWN;

		private long next;

		private long last;

		Walk(long first, LongSupplier findEnd, boolean forward, long most) {
			this.next = first;
			this.findEnd = findEnd;
			this.forward = forward;
			this.left = most;
		}

		@Override
		public boolean hasNext() {
			if (this.next == 0 || this.left == 0) {
				return false;
			}
			this.end = (this.end != UNKNOWN) ? this.end : this.findEnd.getAsLong();
			return this.next != this.end;
		}

		@Override
		public long next() {
			this.last = this.next;
			this.next = beside(gapBeside(this.last, this.forward), this.forward);
			this.left--;
			return entry(this.last);
		}

		@Override
		public void remove() {
			this.left = hasNext() ? this.left : 0;
			this.next = beside(eraseAt(this.last), this.forward);
			this.end = UNKNOWN;
		}

	}

}
