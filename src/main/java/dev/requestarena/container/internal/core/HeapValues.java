package dev.requestarena.container.internal.core;

import java.lang.foreign.MemorySegment;
import java.util.IdentityHashMap;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.allocator.Store;
import dev.requestarena.allocator.internal.store.PageTable;
import dev.requestarena.memory.AllocationException;
import dev.requestarena.memory.MemoryResource;

/**
 * The allocator of a nested container that a method has removed and returns. All its
 * blocks are on the heap, so it needs no closing and outlives its parent's memory. So
 * that it is no way round a limit, each block that it grows by is matched by one that it
 * holds, unused, from the allocator that it had. Thread-safe.
 */
public final class HeapValues implements Allocator<Byte> {

	/** A container grows by a page at a time, and the first page is not charged. */
	private static final long FREE_GROWTH = 32 * 1024;

	private final Allocator<Byte> charged;

	private long uncharged = Long.MAX_VALUE / 2;

	/** The block that matches each charged one, which is known by its array. */
	private final IdentityHashMap<Object, Store> charges = new IdentityHashMap<>(1);

	/** Charges nothing yet. */
	public HeapValues(Allocator<Byte> charged) {
		this.charged = (charged instanceof HeapValues heap) ? heap.charged : charged;
	}

	static Contents copy(Contents source) {
		HeapValues heap = new HeapValues(source.allocator());
		Contents copy = Transfers.copy(source, heap);
		heap.uncharged = FREE_GROWTH;
		return copy;
	}

	@Override
	public ElementType<Byte> elementType() {
		return ElementTypes.BYTE;
	}

	@Override
	public synchronized MemorySegment allocateBytes(long bytes, long alignment) {
		if (bytes < 0 || alignment > MemoryResource.MAX_ALIGN || bytes / Long.BYTES >= Integer.MAX_VALUE - Long.BYTES) {
			throw new AllocationException("The heap has no block of " + bytes + " bytes aligned to " + alignment);
		}
		Store charge = (bytes > this.uncharged) ? charge(bytes) : null;
		long[] words = new long[(int) Math.ceilDiv(bytes, Long.BYTES)];
		if (charge != null) {
			this.charges.put(words, charge);
		}
		else {
			this.uncharged -= bytes;
		}
		return MemorySegment.ofArray(words).asSlice(0, bytes);
	}

	/** Once the allocator's memory has ended, there is no limit left to keep. */
	private @Nullable Store charge(long bytes) {
		Store charge = new Store(this.charged);
		try {
			PageTable.of(charge).add(bytes, false);
			return charge;
		}
		catch (IllegalStateException ex) {
			return null;
		}
	}

	@Override
	public synchronized void deallocateBytes(MemorySegment block, long bytes, long alignment) {
		Store charge = this.charges.remove(block.heapBase().orElseThrow());
		if (charge != null) {
			charge.release();
		}
		else {
			this.uncharged += bytes;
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
		return "the Java heap, with growth charged to " + this.charged;
	}

}
