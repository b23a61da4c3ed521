package dev.requestarena.allocator;

import java.lang.foreign.MemorySegment;

import dev.requestarena.allocator.internal.store.ForwardingAllocator;
import dev.requestarena.memory.MemoryResource;

/** An allocator with another element type, and otherwise every trait of its origin. */
record ReboundAllocator<T>(Allocator<?> origin,
		ElementType<T> elementType) implements Allocator<T>, ForwardingAllocator {

	@SuppressWarnings("unchecked")
	static <T> Allocator<T> of(Allocator<?> allocator, ElementType<T> type) {
		Allocator<?> origin = originOf(allocator);
		return type.equals(origin.elementType()) ? (Allocator<T>) origin : new ReboundAllocator<>(origin, type);
	}

	static Allocator<?> originOf(Allocator<?> allocator) {
		return (allocator instanceof ReboundAllocator<?> rebound) ? rebound.origin : allocator;
	}

	@Override
	public MemorySegment allocateBytes(long bytes, long alignment) {
		return this.origin.allocateBytes(bytes, alignment);
	}

	@Override
	public void deallocateBytes(MemorySegment block, long bytes, long alignment) {
		this.origin.deallocateBytes(block, bytes, alignment);
	}

	@Override
	public long maxSize() {
		return this.origin.elementType().byteSize(this.origin.maxSize()) / this.elementType.byteSize();
	}

	@Override
	public <U> void construct(ElementType<U> type, Store store, long at, U value) {
		this.origin.construct(type, store, at, value);
	}

	@Override
	public void destroy(ElementType<?> type, Store store, long at) {
		this.origin.destroy(type, store, at);
	}

	@Override
	public MemoryResource resource() {
		return this.origin.resource();
	}

	@Override
	public boolean isScoped() {
		return this.origin.isScoped();
	}

	@Override
	public Allocator<?> innerAllocator() {
		return this.origin.innerAllocator();
	}

	@Override
	public Allocator<T> selectOnContainerCopyConstruction() {
		return this.origin.selectOnContainerCopyConstruction().rebind(this.elementType);
	}

	@Override
	public boolean propagateOnContainerCopyAssignment() {
		return this.origin.propagateOnContainerCopyAssignment();
	}

	@Override
	public boolean propagateOnContainerMoveAssignment() {
		return this.origin.propagateOnContainerMoveAssignment();
	}

	@Override
	public boolean propagateOnContainerSwap() {
		return this.origin.propagateOnContainerSwap();
	}

	@Override
	public boolean isAlwaysEqual() {
		return this.origin.isAlwaysEqual();
	}

	@Override
	public boolean isEqual(Allocator<?> other) {
		return this.origin.isEqual(originOf(other));
	}

}
