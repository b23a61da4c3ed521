package dev.requestarena.memory;

import java.lang.foreign.MemorySegment;

/**
 * A {@link PoolResource} for any number of threads at once. One may deallocate what
 * another allocated. It calls its upstream from one thread at a time, and holds its
 * memory until it is released or closed.
 */
public final class SynchronizedPoolResource extends PoolResource {

	/** Creates the resource over the default resource. */
	public SynchronizedPoolResource() {
		this(PoolOptions.DEFAULTS);
	}

	/**
	 * Creates the resource.
	 * @param upstream where chunks come from; the resource does not own it
	 */
	public SynchronizedPoolResource(MemoryResource upstream) {
		this(PoolOptions.DEFAULTS, upstream);
	}

	/**
	 * Creates the resource over the default resource.
	 * @param options the tuning
	 */
	public SynchronizedPoolResource(PoolOptions options) {
		this(options, MemoryResources.getDefaultResource());
	}

	/**
	 * Creates the resource. It takes no chunk until the first allocation.
	 * @param options the tuning
	 * @param upstream where chunks come from; the resource does not own it
	 */
	public SynchronizedPoolResource(PoolOptions options, MemoryResource upstream) {
		super(options, upstream, Stripe.COUNT);
	}

	@Override
	protected MemorySegment doAllocate(long bytes, long alignment) {
		int size = sizeOf(bytes, alignment);
		if (size == UNPOOLED) {
			return allocateUnpooled(bytes, alignment);
		}
		MemorySegment block;
		FreeLists lists = this.freeLists[Stripe.ofCurrentThread()];
		lists.stripe.lock();
		try {
			block = take(lists, size, bytes);
		}
		finally {
			lists.stripe.unlock();
		}
		return Zeros.fill((block != null) ? block : replenishAndTake(lists, size, bytes));
	}

	@Override
	protected void doDeallocate(MemorySegment block, long bytes, long alignment) {
		int size = sizeOf(bytes, alignment);
		if (size == UNPOOLED) {
			deallocateUnpooled(block, bytes);
			return;
		}
		FreeLists lists = this.freeLists[Stripe.ofCurrentThread()];
		lists.stripe.lock();
		try {
			put(lists, size, block, bytes);
		}
		finally {
			lists.stripe.unlock();
		}
	}

	@Override
	protected boolean isThreadSafe() {
		return true;
	}

}
