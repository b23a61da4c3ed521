package dev.requestarena.container.internal.view;

import java.util.Comparator;
import java.util.Iterator;
import java.util.NavigableSet;
import java.util.SortedSet;
import java.util.Spliterator;

import org.jspecify.annotations.Nullable;

/**
 * The keys of a tree's range as a {@link NavigableSet}.
 *
 * @hidden
 */
@SuppressWarnings("InvalidBlockTag")
public class NavigableSetView<K> extends SetView<K> implements NavigableSet<K> {

	private final TreeRange<K, ?> range;

	public NavigableSetView(TreeRange<K, ?> range) {
		super(range);
		this.range = range;
	}

	@Override
	public @Nullable Comparator<? super K> comparator() {
		return this.range.comparator();
	}

	@Override
	public Spliterator<K> spliterator() {
		return NavigableSet.super.spliterator();
	}

	@Override
	public K first() {
		return this.range.keyOrThrow(this.range.first());
	}

	@Override
	public K last() {
		return this.range.keyOrThrow(this.range.last());
	}

	@Override
	public @Nullable K lower(K element) {
		return this.range.keyOrNull(this.range.before(element, false));
	}

	@Override
	public @Nullable K floor(K element) {
		return this.range.keyOrNull(this.range.before(element, true));
	}

	@Override
	public @Nullable K ceiling(K element) {
		return this.range.keyOrNull(this.range.after(element, true));
	}

	@Override
	public @Nullable K higher(K element) {
		return this.range.keyOrNull(this.range.after(element, false));
	}

	@Override
	public @Nullable K pollFirst() {
		return this.range.pollKey(this.range.first());
	}

	@Override
	public @Nullable K pollLast() {
		return this.range.pollKey(this.range.last());
	}

	@Override
	public NavigableSet<K> descendingSet() {
		return new NavigableSetView<>(this.range.reversed());
	}

	@Override
	public Iterator<K> descendingIterator() {
		return descendingSet().iterator();
	}

	@Override
	public NavigableSet<K> subSet(K from, boolean fromInclusive, K to, boolean toInclusive) {
		return new NavigableSetView<>(this.range.between(from, fromInclusive, to, toInclusive));
	}

	@Override
	public NavigableSet<K> headSet(K to, boolean inclusive) {
		return new NavigableSetView<>(this.range.to(to, inclusive));
	}

	@Override
	public NavigableSet<K> tailSet(K from, boolean inclusive) {
		return new NavigableSetView<>(this.range.from(from, inclusive));
	}

	@Override
	public SortedSet<K> subSet(K from, K to) {
		return subSet(from, true, to, false);
	}

	@Override
	public SortedSet<K> headSet(K to) {
		return headSet(to, false);
	}

	@Override
	public SortedSet<K> tailSet(K from) {
		return tailSet(from, true);
	}

}
