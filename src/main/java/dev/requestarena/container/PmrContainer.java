package dev.requestarena.container;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.internal.core.Transfers;
import dev.requestarena.container.internal.view.Views;

/**
 * A container whose elements all lie in an allocator's memory, and the copy, move and
 * swap rules that C++ gives such a container.
 * <p>
 * <b>Elements</b> are copied in and read out as copies, and none is {@code null}. The
 * exception is a container within a container, which is read as a <em>view</em>: a change
 * to the view is a change to the element. A view throws {@link IllegalStateException}
 * once its element has been removed or replaced, or the outermost container has been
 * moved or closed. A method that returns what it removed or replaced, such as
 * {@code poll}, copies a nested container to the heap, where it needs no closing and
 * outlives the arena; only its later growth is charged to the allocator that it had.
 * {@code erase} and its like copy nothing.
 * <p>
 * <b>Changing an element.</b> The mutable element, such as a bean, that a sequence or a
 * map handed out last is written back, if it has changed, when the container is next
 * used. So setters work in a loop, in {@code forEach} and on {@code get(i)}. <b>These
 * changes do not reach the container:</b>
 * <ul>
 * <li>to an element once another has been handed out, as in a copied list, after a
 * stream's {@code sorted} or {@code max}, or in {@code get(0).setAge(get(1).getAge())};
 * <li>to an element once the container has been sorted, assigned, moved or swapped or, if
 * it is a multimap, has been resized;
 * <li>to the object that was added, which was copied;
 * <li>to a key, a set's member, or a value of a {@code mapped} type.
 * </ul>
 * Put such an element back with {@code set} or {@code put}. A change that cannot be
 * stored fails that next use, and is dropped. A parallel stream of mutable elements runs
 * on one thread.
 * <p>
 * <b>Failure.</b> If memory runs out, a method that adds or replaces one element, or that
 * copies, assigns, moves or swaps, changes nothing.
 * <p>
 * <b>Threads.</b> As with {@code java.util}, several threads may read a container, and a
 * change needs all others kept out, views included. Iterators fail fast. The allocator's
 * memory may be confined to one thread.
 * <p>
 * <b>Lifetime.</b> A container lives until it is closed or its allocator's memory is
 * released, and then throws {@link IllegalStateException}. One in an arena need not be
 * closed. Any other that is dropped unclosed is freed once it has been collected. Memory
 * that removed elements took is kept for new ones.
 *
 * @param <C> the container's own type
 */
public sealed interface PmrContainer<C extends PmrContainer<C>> extends AutoCloseable
		permits PmrString, PmrVector, PmrBitVector, PmrDeque, PmrList, PmrQueue, PmrStack, PmrPriorityQueue, PmrHashMap,
		PmrHashSet, PmrHashMultimap, PmrHashMultiset, PmrTreeMap, PmrTreeSet, PmrTreeMultimap, PmrTreeMultiset {

	/** Returns the allocator that this container's memory comes from. */
	default Allocator<Byte> allocator() {
		return Views.contentsOf(this).allocator();
	}

	/**
	 * Copies this container with the allocator that its own
	 * {@linkplain Allocator#selectOnContainerCopyConstruction() selects}: for a
	 * {@link PolymorphicAllocator}, one over the default resource.
	 */
	default C copy() {
		return copy(allocator().selectOnContainerCopyConstruction());
	}

	/**
	 * Copies this container with the given allocator. If that is
	 * {@linkplain Allocator#isScoped() scoped}, as a {@link PolymorphicAllocator} is, it
	 * serves every depth. If not, each nested container is copied as by its own
	 * {@link #copy()}, which during a request means to the request's arena.
	 */
	default C copy(Allocator<Byte> allocator) {
		return Transfers.copy(Views.contentsOf(this), allocator).container();
	}

	/**
	 * Moves the elements and the allocator to a new container, in constant time. This one
	 * is left empty and usable.
	 */
	default C move() {
		return move(allocator());
	}

	/**
	 * Moves the elements to a new container with the given allocator: in constant time if
	 * it equals this one's, and otherwise by copying. This one is left empty and usable.
	 */
	default C move(Allocator<Byte> allocator) {
		return Transfers.move(Views.contentsOf(this), allocator).container();
	}

	/**
	 * Replaces the elements with copies of another container's. The allocator stays,
	 * unless it {@linkplain Allocator#propagateOnContainerCopyAssignment() propagates}.
	 * @throws IllegalArgumentException if the element types or comparators differ
	 */
	default void assign(C source) {
		Transfers.assign(Views.contentsOf(this), Views.contentsOf(source));
	}

	/**
	 * Replaces the elements with another container's, which is left empty and usable. It
	 * takes constant time if the allocators are equal or
	 * {@linkplain Allocator#propagateOnContainerMoveAssignment() propagate}; otherwise it
	 * copies.
	 * @throws IllegalArgumentException if the element types or comparators differ
	 */
	default void moveAssign(C source) {
		Transfers.moveAssign(Views.contentsOf(this), Views.contentsOf(source));
	}

	/**
	 * Exchanges elements with another container, in constant time.
	 * @throws IllegalArgumentException if the element types or comparators differ, or the
	 * allocators neither are equal nor {@linkplain Allocator#propagateOnContainerSwap()
	 * propagate}
	 */
	default void swap(C other) {
		Transfers.swap(Views.contentsOf(this), Views.contentsOf(other));
	}

	/**
	 * Copies the elements to as little memory as they need, and gives back the rest. In
	 * an arena, that is then there for its other containers.
	 */
	default void shrinkToFit() {
		Transfers.shrinkToFit(Views.contentsOf(this));
	}

	/**
	 * Destroys the elements and gives all memory back. Closing again, or after the
	 * arena's release, is harmless. Closing a view ends the view and leaves its element
	 * alone.
	 */
	@Override
	default void close() {
		Views.contentsOf(this).close();
	}

}
