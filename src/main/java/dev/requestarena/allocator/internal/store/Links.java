package dev.requestarena.allocator.internal.store;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.Store;

/**
 * The other stores that a store's elements keep their contents in, by number. Each is
 * retained once, however many elements use it.
 */
public final class Links {

	private final Map<Store, Link> byStore = new HashMap<>();

	private final Map<Integer, Link> byNumber = new HashMap<>();

	private final Deque<Integer> spareNumbers = new ArrayDeque<>();

	/** Returns a positive number. */
	public synchronized int add(Store store) {
		Link link = this.byStore.get(store);
		if (link == null) {
			store.retain();
			link = new Link(store, this.spareNumbers.isEmpty() ? this.byNumber.size() + 1 : this.spareNumbers.pop());
			this.byStore.put(store, link);
			this.byNumber.put(link.number, link);
		}
		link.uses++;
		return link.number;
	}

	public synchronized Store get(int number) {
		return link(number).store;
	}

	/** Returns the store if that was its last use, for the caller to release. */
	public synchronized @Nullable Store remove(int number) {
		Link link = link(number);
		if (--link.uses > 0) {
			return null;
		}
		this.byStore.remove(link.store);
		this.byNumber.remove(number);
		this.spareNumbers.push(number);
		return link.store;
	}

	/** Returns a retained store of an equal allocator, if there is one. */
	public synchronized @Nullable Store retainFor(Allocator<?> allocator) {
		for (Store store : this.byStore.keySet()) {
			if (store.allocator().isEqual(allocator) && store.isAlive()) {
				store.retain();
				return store;
			}
		}
		return null;
	}

	public synchronized List<Store> stores() {
		return List.copyOf(this.byStore.keySet());
	}

	public synchronized boolean isEmpty() {
		return this.byStore.isEmpty();
	}

	private Link link(int number) {
		Link link = this.byNumber.get(number);
		if (link == null) {
			throw new IllegalStateException("This memory has been released: its owner was closed");
		}
		return link;
	}

	private static final class Link {

		final Store store;

		final int number;

		long uses;

		Link(Store store, int number) {
			this.store = store;
			this.number = number;
		}

	}

}
