package dev.requestarena.allocator.internal.store;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.Store;

/**
 * Who keeps a store, and which others it keeps in turn: those that its elements have
 * their contents in. Each of those has a number, and is retained once however many
 * elements use it. Thread-safe.
 */
public final class Owners {

	/** The store itself, and not an alias of it. */
	public final Store store;

	/** How often the store has made all views of its elements stale. */
	public int generation;

	private volatile int count = 1;

	/** Whether another store leads to this one, and so that store's owners do. */
	private boolean dependent;

	private Map<Store, Link> byStore = Map.of();

	/** A link's number is its place here, plus one. */
	private List<Link> links = List.of();

	/** The links that are not in use form a chain. */
	private @Nullable Link spare;

	public Owners(Store store) {
		this.store = store;
	}

	/** Adds or removes an owner, and returns their number, or -1 if there was none. */
	public synchronized int change(int step) {
		if (this.count == 0) {
			return -1;
		}
		this.count = this.count + step;
		BlockCutter.of(this.store).setShared(this.count > 1 || this.dependent);
		return this.count;
	}

	public synchronized Store asDependent() {
		this.dependent = true;
		change(0);
		return this.store;
	}

	public boolean isSole() {
		return this.count == 1;
	}

	/** Returns a positive number. */
	public synchronized int link(Store other) {
		if (this.links.isEmpty()) {
			this.byStore = new HashMap<>();
			this.links = new ArrayList<>();
		}
		Link link = this.byStore.get(other);
		if (link == null) {
			other.retain();
			if (this.spare == null) {
				this.spare = new Link(this.links.size() + 1);
				this.links.add(this.spare);
			}
			link = this.spare;
			this.spare = link.nextSpare;
			link.store = other;
			this.byStore.put(other, link);
		}
		link.uses++;
		return link.number;
	}

	public synchronized Store linked(int number) {
		Store other = (number > 0 && number <= this.links.size()) ? this.links.get(number - 1).store : null;
		if (other == null) {
			throw PageTable.of(this.store).noSuch("link with the number " + number);
		}
		return other;
	}

	/** Returns the store if that was its last use, for the caller to release. */
	public synchronized @Nullable Store unlink(int number) {
		Store other = linked(number);
		Link link = this.links.get(number - 1);
		if (--link.uses > 0) {
			return null;
		}
		this.byStore.remove(other);
		link.store = null;
		link.nextSpare = this.spare;
		this.spare = link;
		return other;
	}

	/** Returns a retained store of an equal allocator, if one is linked. */
	public synchronized @Nullable Store retainFor(Allocator<?> allocator) {
		for (Store other : this.byStore.keySet()) {
			if (other.allocator().isEqual(allocator) && other.isAlive()) {
				other.retain();
				return other;
			}
		}
		return null;
	}

	public synchronized boolean hasLinks() {
		return !this.byStore.isEmpty();
	}

	/** Ends every link, and returns their stores for the caller to release. */
	public synchronized Set<Store> unlinkAll() {
		Set<Store> others = this.byStore.keySet();
		this.byStore = Map.of();
		this.links = List.of();
		this.spare = null;
		return others;
	}

	private static final class Link {

		final int number;

		@Nullable Store store;

		@Nullable Link nextSpare;

		long uses;

		Link(int number) {
			this.number = number;
		}

	}

}
