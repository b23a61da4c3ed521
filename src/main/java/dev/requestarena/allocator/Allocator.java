package dev.requestarena.allocator;

import java.lang.foreign.MemorySegment;

import dev.requestarena.memory.AllocationException;
import dev.requestarena.memory.MemoryResource;

/**
 * A source of room for values of one type. Three methods make an allocator; the default
 * methods play the part of C++'s {@code allocator_traits}.
 * <p>
 * An allocator is an immutable handle. The memory behind it decides which threads may
 * allocate and how long blocks live.
 *
 * @param <T> the type that {@link #allocate} makes room for
 */
public interface Allocator<T> {

	/**
	 * Returns the type that this allocator makes room for.
	 * @return the element type
	 */
	ElementType<T> elementType();

	/**
	 * Allocates raw memory.
	 * @param bytes the size
	 * @param alignment a power of two
	 * @return a block of that size, with any contents
	 * @throws AllocationException if the memory cannot be had
	 */
	MemorySegment allocateBytes(long bytes, long alignment);

	/**
	 * Gives back raw memory of this allocator, or of an equal one.
	 * @param block the block
	 * @param bytes the size that it was allocated with
	 * @param alignment the alignment that it was allocated with
	 */
	void deallocateBytes(MemorySegment block, long bytes, long alignment);

	/**
	 * Allocates room for elements, and constructs none.
	 * @param count the number of elements
	 * @return the block
	 * @throws AllocationException if the count is above {@link #maxSize()}, or the memory
	 * cannot be had
	 */
	default MemorySegment allocate(long count) {
		if (count > maxSize()) {
			throw new AllocationException(
					"Cannot allocate " + count + " elements of " + elementType() + "; the most is " + maxSize());
		}
		return allocateBytes(elementType().byteSize(count), elementType().byteAlignment());
	}

	/**
	 * Allocates room for a number of elements, or more if that costs nothing.
	 * @param count the least number of elements
	 * @return the block, and the count to deallocate it with
	 */
	default AllocationResult allocateAtLeast(long count) {
		return new AllocationResult(allocate(count), count);
	}

	/**
	 * Gives back what {@link #allocate} returned, and destroys no element.
	 * @param block the block
	 * @param count the count that it was allocated with
	 */
	default void deallocate(MemorySegment block, long count) {
		deallocateBytes(block, elementType().byteSize(count), elementType().byteAlignment());
	}

	/**
	 * Returns the largest count that {@link #allocate} accepts.
	 * @return the count
	 */
	default long maxSize() {
		return Long.MAX_VALUE / elementType().byteSize();
	}

	/**
	 * Constructs an element of a container or of {@link Slots}. Override this and
	 * {@link #destroy} to watch or change every element; primitive methods then box.
	 * @param <U> the element's Java type
	 * @param type the element's type
	 * @param store the store, which draws on this allocator
	 * @param at where the element goes
	 * @param value what to copy there
	 */
	default <U> void construct(ElementType<U> type, Store store, long at, U value) {
		type.construct(store, at, value);
	}

	/**
	 * Destroys what {@link #construct} made.
	 * @param type the element's type
	 * @param store the store, which draws on this allocator
	 * @param at where the element is
	 */
	default void destroy(ElementType<?> type, Store store, long at) {
		type.destroy(store, at);
	}

	/**
	 * Returns an equal allocator for another type.
	 * @param <U> the other Java type
	 * @param type the other element type
	 * @return the allocator
	 */
	default <U> Allocator<U> rebind(ElementType<U> type) {
		return ReboundAllocator.of(this, type);
	}

	/**
	 * Returns this allocator's memory as a resource.
	 * @return a resource whose blocks this allocator can deallocate
	 */
	default MemoryResource resource() {
		return ResourceAdaptor.of(this);
	}

	/**
	 * Chooses between the two models of N2446. In the scoped model, a container that is
	 * inserted into another takes the {@linkplain #innerAllocator() inner allocator}. In
	 * the moves-with-value model, it keeps the allocator that a copy of it would have.
	 * @return whether the model is the scoped one; by default it is not
	 */
	default boolean isScoped() {
		return false;
	}

	/**
	 * Returns the allocator for what a container's elements own, such as the text of a
	 * string.
	 * @return this allocator, by default
	 */
	default Allocator<?> innerAllocator() {
		return this;
	}

	/**
	 * Returns the allocator of a container's copy, where none is given.
	 * @return this allocator, by default
	 */
	default Allocator<T> selectOnContainerCopyConstruction() {
		return this;
	}

	/**
	 * Tells whether a container that is assigned a copy takes the allocator too.
	 * @return {@code false}, by default
	 */
	default boolean propagateOnContainerCopyAssignment() {
		return false;
	}

	/**
	 * Tells whether a container that is moved into takes the allocator too.
	 * @return {@code false}, by default
	 */
	default boolean propagateOnContainerMoveAssignment() {
		return false;
	}

	/**
	 * Tells whether containers that are swapped exchange their allocators too.
	 * @return {@code false}, by default
	 */
	default boolean propagateOnContainerSwap() {
		return false;
	}

	/**
	 * Tells whether all allocators of this class are interchangeable.
	 * @return {@code false}, by default
	 */
	default boolean isAlwaysEqual() {
		return false;
	}

	/**
	 * Tells whether each of the two allocators can deallocate the other's blocks,
	 * whatever their element types.
	 * @param other the allocator to compare with
	 * @return by default, whether they are {@code equals} before any rebinding, or of one
	 * class that {@linkplain #isAlwaysEqual() is always equal}
	 */
	default boolean isEqual(Allocator<?> other) {
		Allocator<?> origin = ReboundAllocator.originOf(other);
		return equals(origin) || (isAlwaysEqual() && getClass().equals(origin.getClass()));
	}

}
