package dev.requestarena.allocator;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;

/**
 * The other stores that a store's elements keep their contents in, by number. Each is
 * retained once, however many elements use it.
 */
final class Links {

	private final Map<Store, Link> byStore = new HashMap<>();

	private final Map<Integer, Link> byNumber = new HashMap<>();

	private final Deque<Integer> spareNumbers = new ArrayDeque<>();

	/** Returns a positive number. */
	synchronized int add(Store store) {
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

	synchronized Store get(int number) {
		return link(number).store;
	}

	/** Returns the store if that was its last use, for the caller to release. */
	synchronized @Nullable Store remove(int number) {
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
	synchronized @Nullable Store retainFor(Allocator<?> allocator) {
		for (Store store : this.byStore.keySet()) {
			if (store.allocator().isEqual(allocator) && store.isAlive()) {
				store.retain();
				return store;
			}
		}
		return null;
	}

	synchronized List<Store> stores() {
		return List.copyOf(this.byStore.keySet());
	}

	synchronized boolean isEmpty() {
		return this.byStore.isEmpty();
	}

	private Link link(int number) {
		Link link = this.byNumber.get(number);
		if (link == null) {
			throw Pages.ended();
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
