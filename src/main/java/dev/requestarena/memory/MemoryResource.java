package dev.requestarena.memory;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

import dev.requestarena.memory.internal.lifetime.Lifetime;
import dev.requestarena.memory.internal.lifetime.Lifetimes;
import dev.requestarena.memory.internal.origin.Origins;
import dev.requestarena.memory.internal.reclaim.LateReturns;
import dev.requestarena.memory.internal.reclaim.Reclaimer;

/**
 * A source of native memory: C++'s {@code std::pmr::memory_resource}. Each subclass says
 * which threads may use it and how long its blocks live.
 * <p>
 * {@link #deallocate} is the one unchecked operation. Using a block after it, or passing
 * the block to it again, is a fault that only {@link TestResource} detects.
 */
public abstract class MemoryResource implements SegmentAllocator {

	/** The alignment of a block for which none is given. */
	public static final long MAX_ALIGN = 16;

	static {
		Origins.provide(MemoryResource::freesAfterScope);
	}

	/** Set by the reclaimer alone. A thread that has yet to see it is merely later. */
	private @Nullable LateReturns lateReturns;

	/** For subclasses. */
	protected MemoryResource() {
	}

	/**
	 * Allocates a block aligned to {@link #MAX_ALIGN}.
	 * @param bytes the size, which may be zero
	 * @return the block
	 * @throws AllocationException if the memory cannot be had
	 */
	@Override
	public final MemorySegment allocate(long bytes) {
		return allocate(bytes, MAX_ALIGN);
	}

	/**
	 * Allocates a block.
	 * @param bytes the size, which may be zero
	 * @param alignment a power of two
	 * @return the block
	 * @throws AllocationException if the memory cannot be had
	 * @throws IllegalArgumentException if the size or the alignment is not valid
	 */
	@Override
	public final MemorySegment allocate(long bytes, long alignment) {
		checkSizeAndAlignment(bytes, alignment);
		takeLateReturns();
		return doAllocate(bytes, alignment);
	}

	final void takeLateReturns() {
		LateReturns late = this.lateReturns;
		if (late != null) {
			late.run();
		}
	}

	/**
	 * Gives back a block that {@link #allocate(long)} returned.
	 * @param block the whole block
	 */
	public final void deallocate(MemorySegment block) {
		deallocate(block, block.byteSize(), MAX_ALIGN);
	}

	/**
	 * Gives back a block of this resource, or of an equal one. A block that has already
	 * ended with its resource's release is ignored.
	 * @param block the block
	 * @param bytes the size that it was allocated with
	 * @param alignment the alignment that it was allocated with
	 */
	public final void deallocate(MemorySegment block, long bytes, long alignment) {
		Objects.requireNonNull(block, "block");
		checkSizeAndAlignment(bytes, alignment);
		if (Reclaimer.isCurrentThread() && !(isThreadSafe() && Lifetime.isShared(block))) {
			deallocateLater(block, bytes, alignment);
		}
		else {
			doDeallocate(block, bytes, alignment);
		}
	}

	private void deallocateLater(MemorySegment block, long bytes, long alignment) {
		LateReturns late = (this.lateReturns != null) ? this.lateReturns : new LateReturns();
		late.add(block, () -> doDeallocate(block, bytes, alignment));
		this.lateReturns = late;
	}

	/**
	 * Tells whether each of the two resources can deallocate the other's blocks.
	 * @param other the resource to compare with
	 * @return whether they are interchangeable
	 */
	@SuppressWarnings("ReferenceEquality")
	public final boolean isEqual(MemoryResource other) {
		return this == Objects.requireNonNull(other, "other") || doIsEqual(other);
	}

	/**
	 * Reads this resource's counters. Any thread may ask; while others allocate, the
	 * figures need not be of one instant. Every resource of this package keeps them.
	 * @return the counters
	 * @throws UnsupportedOperationException if a subclass keeps none
	 */
	public ResourceStatistics statistics() {
		throw new UnsupportedOperationException(
				getClass().getName() + " keeps no statistics; wrap it in a LimitedResource to count its blocks");
	}

	/**
	 * Allocates a block, or throws {@link AllocationException}.
	 * @param bytes the size, not negative
	 * @param alignment a power of two
	 * @return a native segment of that size and alignment
	 */
	protected abstract MemorySegment doAllocate(long bytes, long alignment);

	/**
	 * Takes a block back.
	 * @param block a block of this resource, or of an equal one
	 * @param bytes the size that it was allocated with
	 * @param alignment the alignment that it was allocated with
	 */
	protected abstract void doDeallocate(MemorySegment block, long bytes, long alignment);

	/**
	 * Tells whether another resource is interchangeable with this one.
	 * @param other the resource to compare with
	 * @return whether it is this very resource, unless overridden
	 */
	@SuppressWarnings("ReferenceEquality")
	protected boolean doIsEqual(MemoryResource other) {
		return this == other;
	}

	/**
	 * Tells whether any thread may deallocate at any time. If so, the blocks of whatever
	 * was dropped unclosed come back from a background thread, once it has been
	 * collected. If not, they come back at the start of this resource's next allocation.
	 * @return {@code false}, unless overridden
	 */
	protected boolean isThreadSafe() {
		return false;
	}

	/**
	 * Chooses the size of a downstream resource's next chunk, between what it needs and
	 * what it would like. This is how the last chunk comes to fit under a limit.
	 */
	long fitChunk(long needed, long preferred) {
		return preferred;
	}

	/**
	 * Allocates for another resource, which has checked the arguments. A chain that
	 * overrides this is shallow enough for the compiler to inline whole.
	 */
	MemorySegment allocateChunk(long bytes, long alignment) {
		return allocate(bytes, alignment);
	}

	/**
	 * Takes back a chunk of which only the first {@code touched} bytes can have been
	 * written, so that a pool wipes no more than those.
	 */
	void deallocateChunk(MemorySegment chunk, long bytes, long alignment, long touched) {
		deallocate(chunk, bytes, alignment);
	}

	/**
	 * Returns the lifetimes of this resource's blocks, if its release can be refused for
	 * the sake of a confined arena over it.
	 */
	@Nullable Lifetimes hostLifetimes() {
		return null;
	}

	/**
	 * Tells whether this resource frees its blocks only once their scope has closed. What
	 * is built on them then needs one close action in all, and not one for each block.
	 */
	boolean freesAfterScope() {
		return false;
	}

	private static void checkSizeAndAlignment(long bytes, long alignment) {
		if ((bytes | alignment) < 0 || Long.bitCount(alignment) != 1) {
			throw badArgument(bytes, alignment);
		}
	}

	private static IllegalArgumentException badArgument(long bytes, long alignment) {
		return new IllegalArgumentException((bytes < 0) ? "Size must not be negative, but is " + bytes
				: "Alignment must be a positive power of two, but is " + alignment);
	}

}
