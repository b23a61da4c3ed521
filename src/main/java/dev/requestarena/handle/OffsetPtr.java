package dev.requestarena.handle;

import java.lang.foreign.MemorySegment;
import java.util.Objects;

import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

/**
 * A self-relative pointer: eight bytes that hold the distance to their target. It stays
 * right when both are copied elsewhere together, or mapped from a file at another
 * address. Zeroed bytes are a null pointer.
 * <p>
 * This object is only a view of those bytes. It has the threads and the lifetime of the
 * region that they lie in, and can never lead outside that region.
 */
public final class OffsetPtr {

	/** The size of a pointer. */
	public static final long BYTES = Long.BYTES;

	/**
	 * So that zero can mean null, it stands for a place inside the pointer's own bytes.
	 */
	private static final long BIAS = 1;

	private final MemorySegment region;

	private final long offset;

	private OffsetPtr(MemorySegment region, long offset) {
		this.region = region;
		this.offset = Objects.checkFromIndexSize(offset, BYTES, region.byteSize());
	}

	/** Returns the pointer at an offset of a region, which must hold its target too. */
	public static OffsetPtr at(MemorySegment region, long offset) {
		return new OffsetPtr(region, offset);
	}

	/** Tells whether it points to nothing. */
	public boolean isNull() {
		return stored() == 0;
	}

	/**
	 * Returns where in the region the target is.
	 * @throws IllegalStateException if the pointer is null
	 * @throws IndexOutOfBoundsException if it leads outside the region
	 */
	public long targetOffset() {
		long stored = stored();
		if (stored == 0) {
			throw new IllegalStateException("The pointer at offset " + this.offset + " is null");
		}
		return inRegion(this.offset + stored + BIAS);
	}

	/**
	 * Returns so many bytes of the target, with the exceptions of {@link #targetOffset}.
	 */
	public MemorySegment target(long bytes) {
		return this.region.asSlice(targetOffset(), bytes);
	}

	/** Points to an offset of the region, or to its end. */
	public void pointTo(long targetOffset) {
		long stored = inRegion(targetOffset) - this.offset - BIAS;
		if (stored == 0) {
			throw new IllegalArgumentException("Offset " + targetOffset + " is inside the pointer itself");
		}
		this.region.set(JAVA_LONG_UNALIGNED, this.offset, stored);
	}

	/** Points to a slice of the region. */
	public void pointTo(MemorySegment target) {
		if (!target.heapBase().equals(this.region.heapBase())) {
			throw new IllegalArgumentException(target + " is not a part of " + this.region);
		}
		pointTo(target.address() - this.region.address());
	}

	/** Points to nothing. */
	public void clear() {
		this.region.set(JAVA_LONG_UNALIGNED, this.offset, 0);
	}

	private long stored() {
		return this.region.get(JAVA_LONG_UNALIGNED, this.offset);
	}

	private long inRegion(long targetOffset) {
		return Objects.checkFromIndexSize(targetOffset, 0, this.region.byteSize());
	}

}
