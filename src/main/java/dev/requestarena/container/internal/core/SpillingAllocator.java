package dev.requestarena.container.internal.core;

import java.lang.foreign.MemorySegment;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.allocator.internal.store.ForwardingAllocator;
import dev.requestarena.memory.MemoryResource;

/**
 * The allocator of a nested container that a method has removed and returns. Callers
 * often ignore such a result, so a small one is on the heap like any other, where it
 * needs no closing and costs no budget. All beyond that comes from the allocator that the
 * container had, and so stays within its limit.
 */
public final class SpillingAllocator implements Allocator<Byte>, ForwardingAllocator {

	private static final long HEAP_BYTES = 32 * 1024;

	private final Allocator<Byte> beyond;

	private final AtomicLong heapLeft = new AtomicLong(HEAP_BYTES);

	private boolean heapOnly;

	public SpillingAllocator(Allocator<Byte> beyond) {
		this.beyond = (beyond instanceof SpillingAllocator spilling) ? spilling.beyond : beyond;
	}

	/**
	 * Makes something before any other thread knows this, unless it outgrows the heap.
	 */
	<T> @Nullable T onHeapOnly(Supplier<T> maker) {
		this.heapOnly = true;
		try {
			return maker.get();
		}
		catch (TooLarge ex) {
			return null;
		}
		finally {
			this.heapOnly = false;
		}
	}

	@Override
	public boolean servesItself(long bytes) {
		return this.heapOnly || bytes <= this.heapLeft.get();
	}

	@Override
	public Allocator<?> origin() {
		return this.beyond;
	}

	@Override
	public ElementType<Byte> elementType() {
		return ElementTypes.BYTE;
	}

	@Override
	public MemorySegment allocateBytes(long bytes, long alignment) {
		if (bytes < 0 || alignment > MemoryResource.MAX_ALIGN
				|| this.heapLeft.getAndUpdate((left) -> (bytes <= left) ? left - bytes : left) < bytes) {
			if (this.heapOnly) {
				throw new TooLarge();
			}
			return this.beyond.allocateBytes(bytes, alignment);
		}
		return MemorySegment.ofArray(new long[(int) Math.ceilDiv(bytes, Long.BYTES)]).asSlice(0, bytes);
	}

	@Override
	public void deallocateBytes(MemorySegment block, long bytes, long alignment) {
		if (block.isNative()) {
			this.beyond.deallocateBytes(block, bytes, alignment);
		}
	}

	@Override
	public boolean isScoped() {
		return true;
	}

	@Override
	public Allocator<Byte> selectOnContainerCopyConstruction() {
		return PolymorphicAllocator.of();
	}

	@Override
	public String toString() {
		return "a little of the Java heap, then " + this.beyond;
	}

	private static final class TooLarge extends RuntimeException {

		TooLarge() {
			super(null, null, false, false);
		}

	}

}
