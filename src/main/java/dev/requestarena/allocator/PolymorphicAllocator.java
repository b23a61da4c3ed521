package dev.requestarena.allocator;

import java.lang.foreign.MemorySegment;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

import dev.requestarena.memory.AllocationException;
import dev.requestarena.memory.MemoryResource;
import dev.requestarena.memory.MemoryResources;

/**
 * An allocator over any {@link MemoryResource}: C++'s
 * {@code std::pmr::polymorphic_allocator}. {@code PolymorphicAllocator<Byte>} is the type
 * to pass around.
 * <p>
 * It follows the scoped model. Elements take their container's allocator, a plain copy of
 * a container takes the default resource, and no assignment or swap changes a container's
 * allocator.
 * <p>
 * It is immutable, and does not own its resource, which decides which threads may
 * allocate and how long blocks live.
 *
 * @param <T> the type that {@link #allocate} makes room for
 */
public final class PolymorphicAllocator<T> implements Allocator<T> {

	private final MemoryResource resource;

	private final ElementType<T> elementType;

	private PolymorphicAllocator(MemoryResource resource, ElementType<T> elementType) {
		this.resource = Objects.requireNonNull(resource, "resource");
		this.elementType = Objects.requireNonNull(elementType, "elementType");
	}

	/** Returns an allocator over the default resource of this moment. */
	public static PolymorphicAllocator<Byte> of() {
		return of(MemoryResources.getDefaultResource());
	}

	/** Returns an allocator over a resource. */
	public static PolymorphicAllocator<Byte> of(MemoryResource resource) {
		return new PolymorphicAllocator<>(resource, ElementTypes.BYTE);
	}

	@Override
	public MemoryResource resource() {
		return this.resource;
	}

	@Override
	public ElementType<T> elementType() {
		return this.elementType;
	}

	@Override
	public <U> PolymorphicAllocator<U> rebind(ElementType<U> type) {
		return new PolymorphicAllocator<>(this.resource, type);
	}

	/**
	 * Allocates raw memory aligned to {@link MemoryResource#MAX_ALIGN}.
	 * @throws AllocationException if the memory cannot be had
	 */
	public MemorySegment allocateBytes(long bytes) {
		return this.resource.allocate(bytes);
	}

	@Override
	public MemorySegment allocateBytes(long bytes, long alignment) {
		return this.resource.allocate(bytes, alignment);
	}

	/** Gives back the whole of what {@link #allocateBytes(long)} returned. */
	public void deallocateBytes(MemorySegment block) {
		this.resource.deallocate(block);
	}

	@Override
	public void deallocateBytes(MemorySegment block, long bytes, long alignment) {
		this.resource.deallocate(block, bytes, alignment);
	}

	/**
	 * Allocates room for elements of any type, and constructs none.
	 * @throws AllocationException if the size overflows, or the memory cannot be had
	 */
	public MemorySegment allocateObject(ElementType<?> type, long count) {
		return allocateBytes(type.byteSize(count), type.byteAlignment());
	}

	/** Undoes {@link #allocateObject} of this type and count, and destroys no element. */
	public void deallocateObject(MemorySegment block, ElementType<?> type, long count) {
		deallocateBytes(block, type.byteSize(count), type.byteAlignment());
	}

	/**
	 * Allocates one slot, and constructs a copy of a value in it. All that it owns takes
	 * this allocator too, and nothing stays allocated if it fails.
	 */
	public <U> Slots<U> newObject(ElementType<U> type, U value) {
		return Slots.of(value, rebind(type));
	}

	/**
	 * Destroys and deallocates what {@link #newObject} returned. Using it afterwards
	 * throws {@link IllegalStateException}, and deleting it again does nothing.
	 * @throws IllegalArgumentException if it came from an allocator that is not equal
	 */
	public void deleteObject(Slots<?> object) {
		if (!isEqual(object.allocator())) {
			throw new IllegalArgumentException("The object belongs to " + object.allocator() + ", not to " + this);
		}
		object.close();
	}

	@Override
	public boolean isScoped() {
		return true;
	}

	/**
	 * Returns an allocator over the default resource, so that a copy never depends on a
	 * short-lived resource by accident.
	 */
	@Override
	public PolymorphicAllocator<T> selectOnContainerCopyConstruction() {
		return new PolymorphicAllocator<>(MemoryResources.getDefaultResource(), this.elementType);
	}

	/** Compares the resources, whatever the element types. */
	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof PolymorphicAllocator<?> that && this.resource.isEqual(that.resource);
	}

	/** Returns a constant, since resources of any two classes may be equal. */
	@Override
	public int hashCode() {
		return PolymorphicAllocator.class.hashCode();
	}

	@Override
	public String toString() {
		return "PolymorphicAllocator<" + this.elementType + "> over " + this.resource;
	}

}
