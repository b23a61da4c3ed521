package dev.requestarena.container.internal.view;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.Store;
import dev.requestarena.allocator.internal.array.PagedArray;
import dev.requestarena.container.internal.core.Contents;
import dev.requestarena.container.internal.core.ElementAccess;
import dev.requestarena.container.internal.core.Unboxed;
import dev.requestarena.container.internal.sequence.Discipline;
import dev.requestarena.container.internal.sequence.RingSequence;
import dev.requestarena.container.internal.table.Table;

/**
 * Elements on their way into a container, from a collection that may be a view of that
 * container. They wait in its store, in batches that are freed one by one for it to
 * reuse.
 */
final class Staging<T> implements AutoCloseable {

	/** So few elements may as well wait on the heap. */
	private static final int ON_THE_HEAP = 64;

	private final Deque<RingSequence<T>> batches = new ArrayDeque<>();

	private final ElementType<T> type;

	private final Store store;

	/** One page, which is what the target will ask for. */
	private final int batchSize;

	private Staging(ElementType<T> type, Contents target, int count) {
		this.type = type;
		this.store = target.store;
		this.batchSize = Math.min(PagedArray.slotsInPage(type.byteSize(), false), count);
	}

	/**
	 * Passes each element that a collection has now to an action that changes the target.
	 */
	static <T> void transfer(Collection<? extends T> source, ElementType<T> type, Contents target, Consumer<T> action) {
		if (!passDirectly(source, target, action)) {
			try (Staging<T> staged = new Staging<>(type, target, source.size())) {
				source.forEach(staged::add);
				while (!staged.batches.isEmpty()) {
					action.accept(staged.peek());
					staged.drop();
				}
			}
		}
	}

	/** Does the same for entries. */
	static <K, V> void transfer(Collection<? extends Map.Entry<K, V>> source, Table<K, V> target,
			Consumer<Map.Entry<K, V>> action) {
		if (!passDirectly(source, target, action)) {
			try (Staging<K> keys = new Staging<>(target.keys.type, target, source.size());
					Staging<V> values = new Staging<>(target.values().type, target, source.size())) {
				for (Map.Entry<K, V> entry : source) {
					keys.add(entry.getKey());
					values.add(entry.getValue());
				}
				while (!keys.batches.isEmpty()) {
					action.accept(Map.entry(keys.peek(), values.peek()));
					keys.drop();
					values.drop();
				}
			}
		}
	}

	private static <T> boolean passDirectly(Collection<? extends T> source, Contents target, Consumer<T> action) {
		target.enter();
		Contents behind = Views.contentsIfAny(source);
		if (behind != null && !behind.isSameAs(target)) {
			source.forEach(action);
			return true;
		}
		if (source.size() <= ON_THE_HEAP) {
			new ArrayList<T>(source).forEach(action);
			return true;
		}
		return false;
	}

	private void add(T element) {
		if (this.batches.isEmpty() || this.batches.getLast().size == this.batchSize) {
			RingSequence<T> batch = new RingSequence<>(this.type, Discipline.LAST, null, Function.identity()::apply);
			batch.useStore(this.store, batch);
			this.batches.add(batch);
			batch.reserve(this.batchSize);
		}
		this.batches.getLast().append(ElementAccess.nonNull(element), Unboxed.OBJECT);
	}

	private T peek() {
		return this.batches.getFirst().peek(0);
	}

	private void drop() {
		RingSequence<T> batch = this.batches.getFirst();
		batch.erase(0, 1);
		if (batch.size == 0) {
			this.batches.removeFirst().dispose();
		}
	}

	@Override
	public void close() {
		if (this.store.isAlive()) {
			this.batches.forEach(RingSequence::dispose);
		}
	}

}
