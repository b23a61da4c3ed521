package dev.requestarena.container;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.Store;

/**
 * Elements on their way into a container, from a collection that may be a view of that
 * container. They wait in its store, in batches that are freed one by one for it to
 * reuse.
 */
final class Staging<T> implements AutoCloseable {

	/** So few elements may as well wait on the heap. */
	private static final int ON_THE_HEAP = 64;

	private final Deque<SequenceBody<T>> batches = new ArrayDeque<>();

	private final ElementType<T> type;

	private final Store store;

	/** One page, which is what the target will ask for. */
	private final int batchSize;

	private Staging(ElementType<T> type, Body target) {
		this.type = type;
		this.store = target.store;
		this.batchSize = new PagedArray(type.byteSize()).pageSlots;
	}

	/**
	 * Passes each element that a collection has now to an action that changes the target.
	 */
	static <T> void transfer(Collection<? extends T> source, ElementType<T> type, Body target, Consumer<T> action) {
		if (!passDirectly(source, target, action)) {
			try (Staging<T> staged = new Staging<>(type, target)) {
				source.forEach(staged::add);
				while (!staged.batches.isEmpty()) {
					action.accept(staged.peek());
					staged.drop();
				}
			}
		}
	}

	/** Does the same for entries. */
	static <K, V> void transfer(Collection<? extends Map.Entry<K, V>> source, TableBody<K, V> target,
			Consumer<Map.Entry<K, V>> action) {
		if (!passDirectly(source, target, action)) {
			try (Staging<K> keys = new Staging<>(target.keys.type, target);
					Staging<V> values = new Staging<>(target.values().type, target)) {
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

	private static <T> boolean passDirectly(Collection<? extends T> source, Body target, Consumer<T> action) {
		target.enter();
		if (source instanceof PmrContainer && !Body.of(source).isSameAs(target)) {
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
			SequenceBody<T> batch = new SequenceBody<>(this.type, Function.identity()::apply);
			batch.store = this.store;
			this.batches.add(batch);
		}
		this.batches.getLast().append(Datum.nonNull(element), Datum.OBJECT);
	}

	private T peek() {
		return this.batches.getFirst().read(0);
	}

	private void drop() {
		SequenceBody<T> batch = this.batches.getFirst();
		batch.erase(0, 1);
		if (batch.size == 0) {
			this.batches.removeFirst().dispose();
		}
	}

	@Override
	public void close() {
		if (this.store.isAlive()) {
			this.batches.forEach(SequenceBody::dispose);
		}
	}

}
