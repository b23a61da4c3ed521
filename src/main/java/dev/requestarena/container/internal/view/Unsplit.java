package dev.requestarena.container.internal.view;

import java.util.Collection;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;

import org.jspecify.annotations.Nullable;

import dev.requestarena.container.internal.core.Contents;

/**
 * Keeps a parallel stream of mutable elements on one thread. Splitting would read them in
 * batches, and lose the changes to all but the last of each.
 */
record Unsplit<E>(Spliterator<E> whole) implements Spliterator<E> {

	static <E> Spliterator<E> of(Contents contents, Collection<E> view, int characteristics) {
		Spliterator<E> whole = Spliterators.spliterator(view, characteristics);
		return contents.lends() ? new Unsplit<>(whole) : whole;
	}

	@Override
	public boolean tryAdvance(Consumer<? super E> action) {
		return this.whole.tryAdvance(action);
	}

	@Override
	public void forEachRemaining(Consumer<? super E> action) {
		this.whole.forEachRemaining(action);
	}

	@Override
	public @Nullable Spliterator<E> trySplit() {
		return null;
	}

	@Override
	public long estimateSize() {
		return this.whole.estimateSize();
	}

	@Override
	public int characteristics() {
		return this.whole.characteristics();
	}

}
