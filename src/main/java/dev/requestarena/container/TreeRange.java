package dev.requestarena.container;

import java.util.Collections;
import java.util.Comparator;
import java.util.Map;
import java.util.NoSuchElementException;

import org.jspecify.annotations.Nullable;

/**
 * The entries of a tree between two bounds, in either direction.
 */
final class TreeRange<K, V> extends Range<K, V> {

	private final TreeBody<K, V> tree;

	/** Where iteration starts and ends; a missing bound is the tree's own end. */
	private final @Nullable Bound<K> start;

	private final @Nullable Bound<K> end;

	/** The side that iteration moves towards. */
	private final int forward;

	TreeRange(TableBody<K, V> tree) {
		this((TreeBody<K, V>) tree, null, null, AvlBody.RIGHT);
	}

	private TreeRange(TreeBody<K, V> tree, @Nullable Bound<K> start, @Nullable Bound<K> end, int forward) {
		super(tree);
		this.tree = tree;
		this.start = start;
		this.end = end;
		this.forward = forward;
	}

	@Nullable Comparator<? super K> comparator() {
		Comparator<? super K> order = this.tree.layout.order();
		return (this.forward == AvlBody.RIGHT) ? order : Collections.reverseOrder(order);
	}

	TreeRange<K, V> reversed() {
		return new TreeRange<>(this.tree, this.end, this.start, AvlBody.opposite(this.forward));
	}

	TreeRange<K, V> from(K key, boolean inclusive) {
		return new TreeRange<>(this.tree, bound(key, inclusive), this.end, this.forward);
	}

	TreeRange<K, V> to(K key, boolean inclusive) {
		return new TreeRange<>(this.tree, this.start, bound(key, inclusive), this.forward);
	}

	TreeRange<K, V> between(K from, boolean fromInclusive, K to, boolean toInclusive) {
		if (compare(Datum.nonNull(from), Datum.nonNull(to)) > 0) {
			throw new IllegalArgumentException("The range starts at " + from + ", after its end at " + to);
		}
		return new TreeRange<>(this.tree, bound(from, fromInclusive), bound(to, toInclusive), this.forward);
	}

	/** An exclusive bound may sit on an exclusive bound of this range. */
	private Bound<K> bound(K key, boolean inclusive) {
		this.tree.enter();
		if (isBeforeStart(Datum.nonNull(key), !inclusive) || isAfterEnd(key, !inclusive)) {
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

	/** Enters the tree, and returns the first node, or 0. */
	long first() {
		this.tree.enter();
		return withinEnd((this.start != null) ? nearest(this.start.key(), this.start.inclusive())
				: this.tree.extreme(this.tree.root, AvlBody.opposite(this.forward)));
	}

	long last() {
		return reversed().first();
	}

	/**
	 * Enters the tree, and returns the first node after a key or, if inclusive, at it.
	 */
	long after(K key, boolean inclusive) {
		this.tree.enter();
		return isBeforeStart(Datum.nonNull(key), false) ? first() : withinEnd(nearest(key, inclusive));
	}

	long before(K key, boolean inclusive) {
		return reversed().after(key, inclusive);
	}

	private long nearest(K key, boolean inclusive) {
		return this.tree.nearest(key, Datum.OBJECT, this.forward, inclusive);
	}

	private long withinEnd(long node) {
		return (node != 0 && this.end != null && isAfterEnd(this.tree.key(node), false)) ? 0 : node;
	}

	@Override
	Cursor cursor() {
		long first = first();
		long stop = (first != 0 && this.end != null) ? nearest(this.end.key(), !this.end.inclusive()) : 0;
		return this.tree.cursor(first, stop, this.forward);
	}

	@Nullable K keyOrNull(long node) {
		return (node != 0) ? this.tree.key(node) : null;
	}

	K keyOrThrow(long node) {
		if (node == 0) {
			throw new NoSuchElementException("The container or view is empty");
		}
		return this.tree.key(node);
	}

	Map.@Nullable Entry<K, V> entryOrNull(long node) {
		return (node != 0) ? Map.entry(this.tree.key(node), this.tree.value(node)) : null;
	}

	@Nullable K pollKey(long node) {
		if (node == 0) {
			return null;
		}
		K key = this.tree.keySnapshot(node);
		this.tree.eraseNode(node);
		return key;
	}

	Map.@Nullable Entry<K, V> pollEntry(long node) {
		if (node == 0) {
			return null;
		}
		Map.Entry<K, V> entry = Map.entry(this.tree.keySnapshot(node), this.tree.valueSnapshot(node));
		this.tree.eraseNode(node);
		return entry;
	}

	private record Bound<K>(K key, boolean inclusive) {

	}

}
