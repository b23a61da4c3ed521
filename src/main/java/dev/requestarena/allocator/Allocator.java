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

	/** Returns the type that this allocator makes room for. */
	ElementType<T> elementType();

	/**
	 * Allocates raw memory, with any contents. The alignment is a power of two.
	 * @throws AllocationException if the memory cannot be had
	 */
	MemorySegment allocateBytes(long bytes, long alignment);

	/**
	 * Gives back raw memory of this allocator, or of an equal one, with the size and
	 * alignment that it was allocated with.
	 */
	void deallocateBytes(MemorySegment block, long bytes, long alignment);

	/**
	 * Allocates room for elements, and constructs none.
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
	 * Allocates room for a number of elements, or more if that costs nothing. The result
	 * has the count to deallocate it with.
	 */
	default AllocationResult allocateAtLeast(long count) {
		return new AllocationResult(allocate(count), count);
	}

	/** Gives back what {@link #allocate} made for a count, and destroys no element. */
	default void deallocate(MemorySegment block, long count) {
		deallocateBytes(block, elementType().byteSize(count), elementType().byteAlignment());
	}

	/** Returns the largest count that {@link #allocate} accepts. */
	default long maxSize() {
		return Long.MAX_VALUE / elementType().byteSize();
	}

	/**
	 * Constructs an element of a container or of {@link Slots}, in a store that draws on
	 * this allocator. Override this and {@link #destroy} to watch or change every
	 * element; primitive methods then box.
	 */
	default <U> void construct(ElementType<U> type, Store store, long at, U value) {
		type.construct(store, at, value);
	}

	/** Destroys what {@link #construct} made. */
	default void destroy(ElementType<?> type, Store store, long at) {
		type.destroy(store, at);
	}

	/** Returns an equal allocator for another type. */
	default <U> Allocator<U> rebind(ElementType<U> type) {
		return ReboundAllocator.of(this, type);
	}

	/** Returns its memory as a resource, whose blocks this allocator can deallocate. */
	default MemoryResource resource() {
		return ResourceAdaptor.of(this);
	}

	/**
	 * Chooses between the two models of N2446. In the scoped model, a container that is
	 * inserted into another takes the {@linkplain #innerAllocator() inner allocator}. In
	 * the moves-with-value model, it keeps the allocator that a copy of it would have. By
	 * default it is not scoped.
	 */
	default boolean isScoped() {
		return false;
	}

	/**
	 * Returns the allocator for what a container's elements own, such as the text of a
	 * string. By default it is this one.
	 */
	default Allocator<?> innerAllocator() {
		return this;
	}

	/** Returns the allocator of a copy for which none is given: by default, this one. */
	default Allocator<T> selectOnContainerCopyConstruction() {
		return this;
	}

	/** Tells whether a copy assignment carries the allocator over: by default, no. */
	default boolean propagateOnContainerCopyAssignment() {
		return false;
	}

	/** Tells whether a move assignment carries the allocator over: by default, no. */
	default boolean propagateOnContainerMoveAssignment() {
		return false;
	}

	/** Tells whether swapped containers exchange their allocators too: by default, no. */
	default boolean propagateOnContainerSwap() {
		return false;
	}

	/** Tells whether all allocators of this class are interchangeable: by default, no. */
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
