package dev.requestarena.container.internal.view;

import java.util.Collections;
import java.util.Comparator;
import java.util.Map;
import java.util.NoSuchElementException;

import org.jspecify.annotations.Nullable;

import dev.requestarena.container.internal.core.Cursor;
import dev.requestarena.container.internal.core.ElementAccess;
import dev.requestarena.container.internal.core.Unboxed;
import dev.requestarena.container.internal.table.Table;
import dev.requestarena.container.internal.tree.BTree;

/**
 * The entries of a tree between two bounds, in either direction.
 */
public final class TreeRange<K, V> extends Range<K, V> {

	private final BTree<K, V> tree;

	/** Where iteration starts and ends; a missing bound is the tree's own end. */
	private final @Nullable Bound<K> start;

	private final @Nullable Bound<K> end;

	/** Whether iteration follows the order of the tree. */
	private final boolean forward;

	public TreeRange(Table<K, V> tree) {
		this((BTree<K, V>) tree, null, null, true);
	}

	private TreeRange(BTree<K, V> tree, @Nullable Bound<K> start, @Nullable Bound<K> end, boolean forward) {
		super(tree);
		this.tree = tree;
		this.start = start;
		this.end = end;
		this.forward = forward;
	}

	public @Nullable Comparator<? super K> comparator() {
		Comparator<? super K> order = this.tree.shape.order();
		return this.forward ? order : Collections.reverseOrder(order);
	}

	public TreeRange<K, V> reversed() {
		return new TreeRange<>(this.tree, this.end, this.start, !this.forward);
	}

	TreeRange<K, V> from(K key, boolean inclusive) {
		return new TreeRange<>(this.tree, bound(key, inclusive), this.end, this.forward);
	}

	TreeRange<K, V> to(K key, boolean inclusive) {
		return new TreeRange<>(this.tree, this.start, bound(key, inclusive), this.forward);
	}

	public TreeRange<K, V> between(K from, boolean fromInclusive, K to, boolean toInclusive) {
		if (compare(ElementAccess.nonNull(from), ElementAccess.nonNull(to)) > 0) {
			throw new IllegalArgumentException("The range starts at " + from + ", after its end at " + to);
		}
		return new TreeRange<>(this.tree, bound(from, fromInclusive), bound(to, toInclusive), this.forward);
	}

	/** An exclusive bound may sit on an exclusive bound of this range. */
	private Bound<K> bound(K key, boolean inclusive) {
		this.tree.enter();
		if (isBeforeStart(ElementAccess.nonNull(key), !inclusive) || isAfterEnd(key, !inclusive)) {
			throw new IllegalArgumentException("The bound " + key + " is outside this view's range");
		}
		return new Bound<>(key, inclusive);
	}

	/** Compares in the direction of iteration. */
	@SuppressWarnings("unchecked")
	private int compare(Object left, Object right) {
		Comparator<? super K> order = comparator();
		return (order != null) ? order.compare((K) left, (K) right) : ((Comparable<Object>) left).compareTo(right);
	}

	private boolean isBeforeStart(Object key, boolean closed) {
		return this.start != null && compare(key, this.start.key()) < ((closed || this.start.inclusive()) ? 0 : 1);
	}

	private boolean isAfterEnd(Object key, boolean closed) {
		return this.end != null && compare(key, this.end.key()) > ((closed || this.end.inclusive()) ? 0 : -1);
	}

	@Override
	boolean isWhole() {
		return this.start == null && this.end == null;
	}

	@Override
	boolean includes(Object key) {
		return !isBeforeStart(key, false) && !isAfterEnd(key, false);
	}

	/** Enters the tree, and returns the first position, or 0. */
	public long first() {
		this.tree.enter();
		return withinEnd((this.start != null) ? nearest(this.start.key(), this.start.inclusive())
				: this.tree.first(this.forward));
	}

	public long last() {
		return reversed().first();
	}

	/**
	 * Enters the tree, and returns the first position after a key or, if inclusive, at
	 * it.
	 */
	public long after(K key, boolean inclusive) {
		this.tree.enter();
		return isBeforeStart(ElementAccess.nonNull(key), false) ? first() : withinEnd(nearest(key, inclusive));
	}

	public long before(K key, boolean inclusive) {
		return reversed().after(key, inclusive);
	}

	private long nearest(K key, boolean inclusive) {
		return this.tree.nearest(key, Unboxed.OBJECT, this.forward, inclusive);
	}

	private long withinEnd(long position) {
		return (position != 0 && this.end != null && isAfterEnd(this.tree.key(this.tree.entry(position)), false)) ? 0
				: position;
	}

	@Override
	Cursor cursor() {
		Bound<K> bound = this.end;
		return this.tree.cursor(first(), () -> (bound != null) ? nearest(bound.key(), !bound.inclusive()) : 0,
				this.forward);
	}

	public @Nullable K keyOrNull(long position) {
		return (position != 0) ? this.tree.key(this.tree.entry(position)) : null;
	}

	K keyOrThrow(long position) {
		if (position == 0) {
			throw new NoSuchElementException("The container or view is empty");
		}
		return this.tree.key(this.tree.entry(position));
	}

	public Map.@Nullable Entry<K, V> entryOrNull(long position) {
		return (position != 0)
				? Map.entry(this.tree.key(this.tree.entry(position)), this.tree.value(this.tree.entry(position)))
				: null;
	}

	public @Nullable K pollKey(long position) {
		if (position == 0) {
			return null;
		}
		K key = this.tree.keySnapshot(this.tree.entry(position));
		this.tree.eraseAt(position);
		return key;
	}

	public Map.@Nullable Entry<K, V> pollEntry(long position) {
		if (position == 0) {
			return null;
		}
		long entry = this.tree.entry(position);
		Map.Entry<K, V> old = Map.entry(this.tree.keySnapshot(entry), this.tree.valueSnapshot(entry));
		this.tree.eraseAt(position);
		return old;
	}

	private record Bound<K>(K key, boolean inclusive) {

	}

}
