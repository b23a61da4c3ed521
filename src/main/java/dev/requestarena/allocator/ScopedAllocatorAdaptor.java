package dev.requestarena.allocator;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Predicate;

import org.jspecify.annotations.Nullable;

import dev.requestarena.memory.MemoryResource;

/**
 * One allocator for each level of nested containers: C++'s
 * {@code std::scoped_allocator_adaptor}. The first serves the container, the second what
 * its elements own, and so on; the last serves all deeper levels. With one level, it puts
 * any allocator in the scoped model.
 * <p>
 * It is immutable. Each level's allocator decides which threads may use that level and
 * how long it lives.
 *
 * @param <T> the type that {@link #allocate} makes room for
 */
public final class ScopedAllocatorAdaptor<T> implements Allocator<T> {

	private final Allocator<T> outer;

	private final @Nullable ScopedAllocatorAdaptor<?> inner;

	private ScopedAllocatorAdaptor(Allocator<T> outer, @Nullable ScopedAllocatorAdaptor<?> inner) {
		this.outer = Objects.requireNonNull(outer, "allocator");
		this.inner = inner;
	}

	/** Returns an adaptor of the allocators of the first level and any further ones. */
	public static <T> ScopedAllocatorAdaptor<T> of(Allocator<T> outer, Allocator<?>... inner) {
		return new ScopedAllocatorAdaptor<>(outer,
				(inner.length > 0) ? of(inner[0], Arrays.copyOfRange(inner, 1, inner.length)) : null);
	}

	/** Returns the allocator of the first level. */
	public Allocator<T> outerAllocator() {
		return this.outer;
	}

	/** Returns the adaptor of the further levels, or this one if it has none. */
	@Override
	public ScopedAllocatorAdaptor<?> innerAllocator() {
		return (this.inner != null) ? this.inner : this;
	}

	@Override
	public ElementType<T> elementType() {
		return this.outer.elementType();
	}

	@Override
	public MemoryResource resource() {
		return this.outer.resource();
	}

	@Override
	public MemorySegment allocateBytes(long bytes, long alignment) {
		return this.outer.allocateBytes(bytes, alignment);
	}

	@Override
	public void deallocateBytes(MemorySegment block, long bytes, long alignment) {
		this.outer.deallocateBytes(block, bytes, alignment);
	}

	@Override
	public AllocationResult allocateAtLeast(long count) {
		return this.outer.allocateAtLeast(count);
	}

	@Override
	public long maxSize() {
		return this.outer.maxSize();
	}

	@Override
	public <U> void construct(ElementType<U> type, Store store, long at, U value) {
		this.outer.construct(type, store, at, value);
	}

	@Override
	public void destroy(ElementType<?> type, Store store, long at) {
		this.outer.destroy(type, store, at);
	}

	@Override
	public <U> ScopedAllocatorAdaptor<U> rebind(ElementType<U> type) {
		return new ScopedAllocatorAdaptor<>(this.outer.rebind(type), this.inner);
	}

	@Override
	public boolean isScoped() {
		return true;
	}

	/** Returns an adaptor of what each level selects. */
	@Override
	public ScopedAllocatorAdaptor<T> selectOnContainerCopyConstruction() {
		return new ScopedAllocatorAdaptor<>(this.outer.selectOnContainerCopyConstruction(),
				(this.inner != null) ? this.inner.selectOnContainerCopyConstruction() : null);
	}

	@Override
	public boolean propagateOnContainerCopyAssignment() {
		return anyLevel(Allocator::propagateOnContainerCopyAssignment);
	}

	@Override
	public boolean propagateOnContainerMoveAssignment() {
		return anyLevel(Allocator::propagateOnContainerMoveAssignment);
	}

	@Override
	public boolean propagateOnContainerSwap() {
		return anyLevel(Allocator::propagateOnContainerSwap);
	}

	@Override
	public boolean isAlwaysEqual() {
		return !anyLevel((level) -> !level.isAlwaysEqual());
	}

	private boolean anyLevel(Predicate<Allocator<?>> trait) {
		return trait.test(this.outer) || (this.inner != null && this.inner.anyLevel(trait));
	}

	@Override
	public boolean isEqual(Allocator<?> other) {
		return equals(other);
	}

	/** Compares level by level, whatever the element types. */
	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof ScopedAllocatorAdaptor<?> that && this.outer.isEqual(that.outer)
				&& Objects.equals(this.inner, that.inner);
	}

	/** Returns the number of levels, the one thing that equal adaptors surely share. */
	@Override
	public int hashCode() {
		return 1 + Objects.hashCode(this.inner);
	}

	@Override
	public String toString() {
		return "ScopedAllocatorAdaptor[" + this.outer + ((this.inner != null) ? ", then " + this.inner : "") + "]";
	}

}
