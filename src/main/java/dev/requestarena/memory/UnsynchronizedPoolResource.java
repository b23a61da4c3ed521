package dev.requestarena.memory;

import java.lang.foreign.MemorySegment;

/**
 * A {@link PoolResource} for one thread at a time. It holds its memory until it is
 * released or closed.
 */
public final class UnsynchronizedPoolResource extends PoolResource {

	private final FreeLists lists;

	/** Creates the resource over the default resource. */
	public UnsynchronizedPoolResource() {
		this(PoolOptions.DEFAULTS);
	}

	/**
	 * Creates the resource.
	 * @param upstream where chunks come from; the resource does not own it
	 */
	public UnsynchronizedPoolResource(MemoryResource upstream) {
		this(PoolOptions.DEFAULTS, upstream);
	}

	/**
	 * Creates the resource over the default resource.
	 * @param options the tuning
	 */
	public UnsynchronizedPoolResource(PoolOptions options) {
		this(options, MemoryResources.getDefaultResource());
	}

	/**
	 * Creates the resource. It takes no chunk until the first allocation.
	 * @param options the tuning
	 * @param upstream where chunks come from; the resource does not own it
	 */
	public UnsynchronizedPoolResource(PoolOptions options, MemoryResource upstream) {
		super(options, upstream, 1);
		this.lists = this.freeLists[0];
	}

	@Override
	protected MemorySegment doAllocate(long bytes, long alignment) {
		int size = sizeOf(bytes, alignment);
		if (size == UNPOOLED) {
			return allocateUnpooled(bytes, alignment);
		}
		MemorySegment block = take(this.lists, size, bytes);
		return Zeros.fill((block != null) ? block : replenishAndTake(this.lists, size, bytes));
	}

	@Override
	protected void doDeallocate(MemorySegment block, long bytes, long alignment) {
		int size = sizeOf(bytes, alignment);
		if (size == UNPOOLED) {
			deallocateUnpooled(block, bytes);
		}
		else {
			put(this.lists, size, block, bytes);
		}
	}

}
