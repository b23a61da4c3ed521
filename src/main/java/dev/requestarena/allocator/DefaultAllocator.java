package dev.requestarena.allocator;

import java.lang.foreign.MemorySegment;
import java.util.Objects;

import dev.requestarena.memory.MemoryResource;
import dev.requestarena.memory.MemoryResources;

/**
 * The allocator with no state, over the C heap whatever the default resource is: C++'s
 * {@code std::allocator}. Any thread may use it, and its blocks live until they are
 * deallocated.
 *
 * @param <T> the type that {@link #allocate} makes room for
 */
public final class DefaultAllocator<T> implements Allocator<T> {

	private static final DefaultAllocator<Byte> BYTES = new DefaultAllocator<>(ElementTypes.BYTE);

	private final ElementType<T> elementType;

	private DefaultAllocator(ElementType<T> elementType) {
		this.elementType = Objects.requireNonNull(elementType, "elementType");
	}

	/** Returns the allocator of bytes. */
	public static DefaultAllocator<Byte> of() {
		return BYTES;
	}

	@Override
	public ElementType<T> elementType() {
		return this.elementType;
	}

	@Override
	public MemoryResource resource() {
		return MemoryResources.newDeleteResource();
	}

	@Override
	public MemorySegment allocateBytes(long bytes, long alignment) {
		return resource().allocate(bytes, alignment);
	}

	@Override
	public void deallocateBytes(MemorySegment block, long bytes, long alignment) {
		resource().deallocate(block, bytes, alignment);
	}

	@Override
	public <U> DefaultAllocator<U> rebind(ElementType<U> type) {
		return new DefaultAllocator<>(type);
	}

	@Override
	public boolean propagateOnContainerMoveAssignment() {
		return true;
	}

	@Override
	public boolean isAlwaysEqual() {
		return true;
	}

	@Override
	public String toString() {
		return "DefaultAllocator<" + this.elementType + ">";
	}

}
