package dev.requestarena.allocator;

import java.lang.foreign.MemorySegment;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

import dev.requestarena.memory.MemoryResource;

/**
 * An allocator over a resource in the moves-with-value model of N2446. It follows a
 * container's value through every copy, assignment and swap, and into any container whose
 * own allocator is not {@linkplain Allocator#isScoped() scoped}. So the resource must
 * outlive all copies.
 * <p>
 * It is immutable, and does not own its resource, which decides which threads may
 * allocate and how long blocks live.
 */
public final class PropagatingAllocator implements Allocator<Byte> {

	private final MemoryResource resource;

	private PropagatingAllocator(MemoryResource resource) {
		this.resource = Objects.requireNonNull(resource, "resource");
	}

	/** Returns an allocator over a resource. */
	public static PropagatingAllocator of(MemoryResource resource) {
		return new PropagatingAllocator(resource);
	}

	@Override
	public ElementType<Byte> elementType() {
		return ElementTypes.BYTE;
	}

	@Override
	public MemoryResource resource() {
		return this.resource;
	}

	@Override
	public MemorySegment allocateBytes(long bytes, long alignment) {
		return this.resource.allocate(bytes, alignment);
	}

	@Override
	public void deallocateBytes(MemorySegment block, long bytes, long alignment) {
		this.resource.deallocate(block, bytes, alignment);
	}

	@Override
	public boolean propagateOnContainerCopyAssignment() {
		return true;
	}

	@Override
	public boolean propagateOnContainerMoveAssignment() {
		return true;
	}

	@Override
	public boolean propagateOnContainerSwap() {
		return true;
	}

	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof PropagatingAllocator that && this.resource.isEqual(that.resource);
	}

	/** Returns a constant, since resources of any two classes may be equal. */
	@Override
	public int hashCode() {
		return PropagatingAllocator.class.hashCode();
	}

	@Override
	public String toString() {
		return "PropagatingAllocator over " + this.resource;
	}

}
