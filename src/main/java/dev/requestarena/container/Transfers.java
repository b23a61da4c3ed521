package dev.requestarena.container;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.Store;

/**
 * Copy, move, assignment and swap, for every container. Each first does all that can
 * fail, on temporary outermost bodies, and then installs the result.
 */
final class Transfers {

	/**
	 * Contents of up to this size are copied into a parent, which takes bounded time.
	 * Larger ones bring their store along; for each small one, that would fill the heap.
	 */
	private static final long COPY_LIMIT = 256 * 1024;

	private Transfers() {
	}

	static Body copy(Body source, Allocator<Byte> allocator) {
		source.enter();
		return duplicate(source, new Store(allocator), allocator);
	}

	/** Copies into a store, and takes over one ownership of it even on failure. */
	static Body duplicate(Body source, Store store, Allocator<Byte> allocator) {
		Body copy = source.blank();
		copy.own(store, allocator);
		try {
			copy.copyFrom(source);
			return copy;
		}
		catch (RuntimeException | Error ex) {
			copy.close();
			throw ex;
		}
	}

	static Body move(Body source, Allocator<Byte> allocator) {
		source.enter();
		if (allocator.isEqual(source.allocator())) {
			return take(source, allocator);
		}
		Body copy = copy(source, allocator);
		take(source, source.allocator()).close();
		return copy;
	}

	static void assign(Body target, Body source) {
		if (areDistinct(target, source)) {
			Allocator<Byte> allocator = (target.allocator().propagateOnContainerCopyAssignment() ? source : target)
				.allocator();
			install(target, copyFor(target, source, allocator));
		}
	}

	static void moveAssign(Body target, Body source) {
		if (areDistinct(target, source)) {
			Allocator<Byte> allocator = (target.allocator().propagateOnContainerMoveAssignment() ? source : target)
				.allocator();
			if (allocator.isEqual(source.allocator()) && !prefersCopy(target, source)) {
				install(target, take(source, allocator));
			}
			else {
				install(target, copyFor(target, source, allocator));
				take(source, source.allocator()).close();
			}
		}
	}

	static void swap(Body first, Body second) {
		if (!areDistinct(first, second)) {
			return;
		}
		boolean propagate = first.allocator().propagateOnContainerSwap();
		if (!propagate && !first.allocator().isEqual(second.allocator())) {
			throw new IllegalArgumentException("Cannot swap containers whose allocators differ (" + first.allocator()
					+ " and " + second.allocator() + "); use move and moveAssign, which copy");
		}
		Allocator<Byte> forFirst = (propagate ? second : first).allocator();
		Allocator<Byte> forSecond = (propagate ? first : second).allocator();
		boolean copyFirst = prefersCopy(second, first);
		Body toFirst = prefersCopy(first, second) ? copyFor(first, second, forFirst) : null;
		Body toSecond;
		try {
			toSecond = copyFirst ? copyFor(second, first, forSecond) : take(first, forSecond);
		}
		catch (RuntimeException | Error ex) {
			if (toFirst != null) {
				toFirst.close();
			}
			throw ex;
		}
		install(first, (toFirst != null) ? toFirst : take(second, forFirst));
		install(second, toSecond);
	}

	static void shrinkToFit(Body body) {
		body.enter();
		install(body, (body.header == null) ? copy(body, body.allocator()) : copyFor(body, body, body.allocator()));
	}

	static void checkShape(Body target, Body source) {
		if (!target.shape().equals(source.shape())) {
			throw new IllegalArgumentException("The containers differ in element type or comparator: " + target.shape()
					+ " and " + source.shape());
		}
	}

	private static boolean areDistinct(Body target, Body source) {
		target.enter();
		source.enter();
		checkShape(target, source);
		return !target.isSameAs(source);
	}

	private static boolean prefersCopy(Body target, Body source) {
		return target.header != null && !source.store.equals(target.store) && source.store.isSelfContained()
				&& source.store.heldBytes() <= COPY_LIMIT;
	}

	/** Copies into the target's own store if it can, so that its free blocks are used. */
	private static Body copyFor(Body target, Body source, Allocator<Byte> allocator) {
		if (target.header != null) {
			return duplicate(source, target.header.home().retainFor(allocator), allocator);
		}
		if (!allocator.isEqual(target.allocator())) {
			return copy(source, allocator);
		}
		target.store.retain();
		return duplicate(source, target.store, allocator);
	}

	/**
	 * Moves the contents to a new outermost body. It allocates nothing and cannot fail.
	 */
	private static Body take(Body source, Allocator<Byte> allocator) {
		Body taken = source.blank();
		taken.own(source.store, allocator);
		taken.copyState(source);
		source.moves++;
		if (source.header != null) {
			source.store.retain();
		}
		else {
			source.store.endViews();
			Body.open(source, source.allocator());
		}
		source.reset();
		return taken;
	}

	/** Replaces the target's contents with those of an outermost body, which is spent. */
	private static void install(Body target, Body incoming) {
		Body old = take(target, target.allocator());
		if (target.header != null) {
			target.header.relink(incoming.store);
			target.store = incoming.store.alias(target.header);
			incoming.store.release();
		}
		else {
			target.own(incoming.store, incoming.allocator());
		}
		target.copyState(incoming);
		target.changed();
		old.close();
	}

}
