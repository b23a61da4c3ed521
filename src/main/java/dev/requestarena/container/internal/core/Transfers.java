package dev.requestarena.container.internal.core;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.Store;

/**
 * Copy, move, assignment and swap, for every container. Each first does all that can
 * fail, on temporary outermost contents, and then installs the result.
 */
public final class Transfers {

	/**
	 * Contents of up to this size are copied into a parent, which takes bounded time.
	 * Larger ones bring their store along; for each small one, that would fill the heap.
	 */
	private static final long COPY_LIMIT = 256 * 1024;

	private Transfers() {
	}

	public static Contents copy(Contents source, Allocator<Byte> allocator) {
		source.enter();
		return duplicate(source, new Store(allocator), allocator, false);
	}

	/** Copies into a store, and takes over one ownership of it even on failure. */
	static Contents duplicate(Contents source, Store store, Allocator<Byte> allocator, boolean nested) {
		Contents copy = source.blank();
		copy.nested = nested;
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

	public static Contents move(Contents source, Allocator<Byte> allocator) {
		source.enter();
		if (allocator.isEqual(source.allocator())) {
			return take(source, allocator);
		}
		Contents copy = copy(source, allocator);
		take(source, source.allocator()).close();
		return copy;
	}

	public static void assign(Contents target, Contents source) {
		if (areDistinct(target, source)) {
			Allocator<Byte> allocator = (target.allocator().propagateOnContainerCopyAssignment() ? source : target)
				.allocator();
			install(target, copyFor(target, source, allocator));
		}
	}

	public static void moveAssign(Contents target, Contents source) {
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

	public static void swap(Contents first, Contents second) {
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
		Contents toFirst = prefersCopy(first, second) ? copyFor(first, second, forFirst) : null;
		Contents toSecond;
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

	public static void shrinkToFit(Contents contents) {
		contents.enter();
		install(contents, (contents.header == null) ? copy(contents, contents.allocator())
				: copyFor(contents, contents, contents.allocator()));
	}

	static void checkShape(Contents target, Contents source) {
		if (!target.hasShapeOf(source)) {
			throw new IllegalArgumentException("The containers differ in element type or comparator: " + target.shape()
					+ " and " + source.shape());
		}
	}

	private static boolean areDistinct(Contents target, Contents source) {
		target.enter();
		source.enter();
		checkShape(target, source);
		return !target.isSameAs(source);
	}

	private static boolean prefersCopy(Contents target, Contents source) {
		return target.header != null && !source.store.equals(target.store) && source.store.isSelfContained()
				&& source.store.heldBytes() <= COPY_LIMIT;
	}

	/** Copies into the target's own store if it can, so that its free blocks are used. */
	private static Contents copyFor(Contents target, Contents source, Allocator<Byte> allocator) {
		if (target.header != null) {
			return duplicate(source, target.header.home.retainFor(allocator), allocator, true);
		}
		if (!allocator.isEqual(target.allocator())) {
			return copy(source, allocator);
		}
		target.store.retain();
		return duplicate(source, target.store, allocator, false);
	}

	/**
	 * Moves the contents to new outermost contents. It allocates nothing and cannot fail.
	 */
	private static Contents take(Contents source, Allocator<Byte> allocator) {
		Contents taken = source.blank();
		taken.own(source.store, allocator);
		taken.copyState(source);
		source.moves++;
		if (source.header != null) {
			source.store.retain();
		}
		else {

			Contents.open(source, source.allocator());
		}
		source.reset();
		return taken;
	}

	/**
	 * Replaces the target's contents with those of outermost contents, which are spent.
	 */
	private static void install(Contents target, Contents incoming) {
		Contents old = take(target, target.allocator());
		if (target.header != null) {
			target.header.relink(incoming.store, target.moves);

			incoming.store.release();
		}
		else {
			target.own(incoming.store, incoming.allocator());
		}
		target.copyState(incoming);
		target.changed();
		if (target.header != null) {
			target.header.open(target);
		}
		old.close();
	}

}
