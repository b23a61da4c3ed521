package dev.requestarena.allocator;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.Objects;

import dev.requestarena.memory.AllocationException;
import dev.requestarena.memory.MemoryResource;

/**
 * A resource made of an {@link Allocator} or of one of the JDK's allocators, such as an
 * {@code Arena}. What it adapts decides which threads may use it and how long blocks
 * live. Two adaptors are equal when what they adapt is.
 */
public abstract sealed class ResourceAdaptor extends MemoryResource {

	private ResourceAdaptor() {
	}

	/** Adapts an allocator of any element type. */
	public static ResourceAdaptor of(Allocator<?> allocator) {
		return new OfAllocator(Objects.requireNonNull(allocator, "allocator"));
	}

	/**
	 * Adapts a JDK allocator. Such a one cannot free a single block, so deallocation does
	 * nothing, unless it is a {@link MemoryResource}.
	 */
	public static ResourceAdaptor of(SegmentAllocator allocator) {
		return (allocator instanceof MemoryResource resource) ? of(PolymorphicAllocator.of(resource))
				: new OfSegments(Objects.requireNonNull(allocator, "allocator"));
	}

	private static final class OfAllocator extends ResourceAdaptor {

		private final Allocator<?> allocator;

		OfAllocator(Allocator<?> allocator) {
			this.allocator = allocator;
		}

		@Override
		protected MemorySegment doAllocate(long bytes, long alignment) {
			return this.allocator.allocateBytes(bytes, alignment);
		}

		@Override
		protected void doDeallocate(MemorySegment block, long bytes, long alignment) {
			this.allocator.deallocateBytes(block, bytes, alignment);
		}

		@Override
		protected boolean doIsEqual(MemoryResource other) {
			return other instanceof OfAllocator that && this.allocator.isEqual(that.allocator);
		}

	}

	private static final class OfSegments extends ResourceAdaptor {

		private final SegmentAllocator allocator;

		OfSegments(SegmentAllocator allocator) {
			this.allocator = allocator;
		}

		@Override
		protected MemorySegment doAllocate(long bytes, long alignment) {
			try {
				return this.allocator.allocate(Math.max(bytes, 1), alignment).asSlice(0, bytes);
			}
			catch (OutOfMemoryError | IndexOutOfBoundsException ex) {
				// The first is how an arena runs out, and the second a slicing allocator.
				throw new AllocationException("The adapted allocator has no " + bytes + " bytes to give", ex);
			}
		}

		@Override
		protected void doDeallocate(MemorySegment block, long bytes, long alignment) {
		}

		@Override
		protected boolean doIsEqual(MemoryResource other) {
			return other instanceof OfSegments that && this.allocator.equals(that.allocator);
		}

	}

}
