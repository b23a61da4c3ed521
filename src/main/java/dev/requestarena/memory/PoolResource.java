package dev.requestarena.memory;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

import org.jspecify.annotations.Nullable;

import dev.requestarena.memory.internal.lifetime.Lifetimes;

/**
 * A general-purpose resource that reuses deallocated blocks, from one pool for each size.
 * Blocks read as zeros, and live until they are deallocated, until {@link #release()} or
 * until the memory under the resource is released. They are open to all threads unless
 * the upstream's blocks are confined, as those of a synchronous request are.
 * <p>
 * A block above the largest pooled size, or aligned to more than 256 bytes, comes
 * straight from the upstream and goes straight back.
 */
public abstract sealed class PoolResource extends MemoryResource implements AutoCloseable
		permits UnsynchronizedPoolResource, SynchronizedPoolResource {

	/** Steps of 16 bytes up to 128, then four to a doubling: a fifth wasted at most. */
	private static final SizeClasses SIZES = new SizeClasses(4, 2);

	private static final long MAX_BLOCKS_PER_CHUNK = 65_536;

	private static final long MAX_POOLED_BYTES = 1024 * 1024;

	/**
	 * Chunks are aligned to this at most, which bounds the padding they cost upstream.
	 */
	private static final long MAX_POOLED_ALIGNMENT = 256;

	/**
	 * A stripe keeps this many freed blocks of a size, or bytes of them, to itself. Two
	 * busy threads would otherwise take the same few blocks from each other for ever.
	 */
	private static final long KEPT_BLOCKS = 32;

	private static final long KEPT_BYTES = 64 * 1024;

	static final int UNPOOLED = -1;

	/**
	 * Also the lock for everything that calls the upstream. It is taken before a stripe.
	 */
	private final ChunkList chunks;

	private final Map<Long, Chunk> unpooled = new HashMap<>();

	private final PoolOptions options;

	/** Changed only under every stripe's lock, so one is enough to read them. */
	private final @Nullable BlockPool[] pools;

	final FreeLists[] freeLists;

	PoolResource(PoolOptions options, MemoryResource upstream, int stripes) {
		this.chunks = new ChunkList(upstream);
		int largest = SIZES.indexOf(orMaximum(options.largestRequiredPoolBlock(), MAX_POOLED_BYTES));
		this.options = new PoolOptions(orMaximum(options.maxBlocksPerChunk(), MAX_BLOCKS_PER_CHUNK),
				SIZES.sizeOf(largest));
		this.pools = new BlockPool[largest + 1];
		this.freeLists = new FreeLists[stripes];
		Arrays.setAll(this.freeLists, (stripe) -> new FreeLists(largest + 1));
	}

	private static long orMaximum(long option, long maximum) {
		return (option == 0) ? maximum : Math.min(option, maximum);
	}

	/**
	 * Returns the options in force.
	 * @return the options, with zeros replaced and the block size rounded up
	 */
	public final PoolOptions options() {
		return this.options;
	}

	/**
	 * Returns where chunks come from.
	 * @return the upstream resource
	 */
	public final MemoryResource upstreamResource() {
		return this.chunks.upstream;
	}

	/** Returns the index of the pool for such blocks, or {@link #UNPOOLED}. */
	final int sizeOf(long bytes, long alignment) {
		if (bytes > MAX_POOLED_BYTES || alignment > MAX_POOLED_ALIGNMENT) {
			return UNPOOLED;
		}
		int size = SIZES.indexOf((Math.max(bytes, 1) + alignment - 1) & -alignment);
		return (size < this.pools.length) ? size : UNPOOLED;
	}

	final @Nullable MemorySegment take(FreeLists lists, int size, long bytes) {
		BlockPool pool = this.pools[size];
		return (pool != null) ? lists.take(pool, size, bytes) : null;
	}

	final void put(FreeLists lists, int size, MemorySegment block, long bytes) {
		if (!block.scope().isAlive()) {
			return;
		}
		BlockPool pool = this.pools[size];
		long reference = (pool != null) ? pool.find(block.address()) : BlockPool.NONE;
		if (pool == null || reference == BlockPool.NONE) {
			throw foreign(block, bytes);
		}
		lists.put(pool, size, reference, bytes);
	}

	/** Allocates when the lists had no block: from another stripe, or a new chunk. */
	final MemorySegment replenishAndTake(FreeLists lists, int size, long bytes) {
		synchronized (this.chunks) {
			this.chunks.checkUsable(this);
			MemorySegment block = steal(lists, size, bytes, false);
			if (block != null) {
				return block;
			}
			try {
				return takeFromNewChunk(lists, size, bytes);
			}
			catch (AllocationException ex) {
				block = steal(lists, size, bytes, true);
				if (block == null) {
					throw ex;
				}
				this.chunks.forgetRefusal();
				return block;
			}
		}
	}

	/** Takes what another stripe can spare or, as the last resort, whatever it has. */
	private @Nullable MemorySegment steal(FreeLists lists, int size, long bytes, boolean lastResort) {
		long kept = Math.min(KEPT_BLOCKS, KEPT_BYTES / SIZES.sizeOf(size));
		lockAll();
		try {
			for (int i = 0; i < this.freeLists.length && lists.isEmpty(size); i++) {
				if (lastResort || this.freeLists[i].freedBlocks(size) > kept) {
					lists.stealFreed(this.freeLists[i], size);
				}
				if (lastResort && lists.isEmpty(size)) {
					lists.stealFresh(this.freeLists[i], size);
				}
			}
			return take(lists, size, bytes);
		}
		finally {
			unlockAll();
		}
	}

	private MemorySegment takeFromNewChunk(FreeLists lists, int size, long bytes) {
		BlockPool pool = this.pools[size];
		if (pool == null) {
			pool = new BlockPool(SIZES.sizeOf(size), this.options.maxBlocksPerChunk());
		}
		long chunkBytes = this.chunks.upstream.fitChunk(pool.blockBytes, pool.nextChunkBytes());
		chunkBytes -= chunkBytes % pool.blockBytes;
		long alignment = Math.min(Long.lowestOneBit(pool.blockBytes), MAX_POOLED_ALIGNMENT);
		Chunk.Bound bound = this.chunks.take(pool.blockBytes, chunkBytes, alignment, true);
		chunkBytes = bound.chunk().bytes;
		MemorySegment chunk = bound.memory().asSlice(0, chunkBytes);
		lockAll();
		try {
			this.pools[size] = pool;
			lists.supply(size, pool.add(chunk) + pool.blockBytes, chunkBytes - pool.blockBytes);
			lists.countAllocation(bytes);
			return chunk.asSlice(0, bytes);
		}
		finally {
			unlockAll();
		}
	}

	final MemorySegment allocateUnpooled(long bytes, long alignment) {
		synchronized (this.chunks) {
			this.chunks.checkUsable(this);
			long size = Math.max(bytes, 1);
			Chunk.Bound bound = this.chunks.take(size, size, alignment, true);
			this.unpooled.put(bound.memory().address(), bound.chunk());
			lockAll();
			this.freeLists[0].countAllocation(bytes);
			unlockAll();
			return bound.memory().asSlice(0, bytes);
		}
	}

	final void deallocateUnpooled(MemorySegment block, long bytes) {
		synchronized (this.chunks) {
			if (!block.scope().isAlive()) {
				return;
			}
			Chunk chunk = this.unpooled.get(block.address());
			if (chunk == null || chunk.bytes != Math.max(bytes, 1)) {
				throw foreign(block, bytes);
			}
			this.unpooled.remove(block.address());
			lockAll();
			this.freeLists[0].countDeallocation(bytes);
			unlockAll();
			this.chunks.giveBack(chunk);
		}
	}

	private static IllegalArgumentException foreign(MemorySegment block, long bytes) {
		return new IllegalArgumentException(block + " is not a block of " + bytes + " bytes from this pool resource");
	}

	/**
	 * Ends every block, deallocated or not, and gives all memory back. The resource stays
	 * usable.
	 * @throws WrongThreadException if blocks are confined to another live thread
	 * @throws IllegalStateException if a native call or channel operation is using a
	 * block; nothing is freed, and the call can be repeated
	 */
	public final void release() {
		synchronized (this.chunks) {
			this.chunks.lifetimes.end();
			lockAll();
			for (FreeLists lists : this.freeLists) {
				lists.clear();
			}
			Arrays.fill(this.pools, null);
			unlockAll();
			this.unpooled.clear();
			this.chunks.giveBackAll();
		}
	}

	/**
	 * Releases the resource as {@link #release()} does, and refuses later allocations.
	 */
	@Override
	public final void close() {
		synchronized (this.chunks) {
			release();
			this.chunks.markClosed();
		}
	}

	@Override
	public final ResourceStatistics statistics() {
		synchronized (this.chunks) {
			long allocations = 0;
			long deallocations = 0;
			long usedBytes = 0;
			lockAll();
			for (FreeLists lists : this.freeLists) {
				allocations += lists.allocations();
				deallocations += lists.deallocations();
				usedBytes += lists.usedBytes();
			}
			unlockAll();
			return this.chunks.statistics(allocations, deallocations, usedBytes);
		}
	}

	@Override
	final Lifetimes hostLifetimes() {
		return this.chunks.lifetimes;
	}

	@Override
	final boolean freesAfterScope() {
		return true;
	}

	@Override
	public String toString() {
		return this.chunks.describe(this);
	}

	private void lockAll() {
		for (FreeLists lists : this.freeLists) {
			lists.stripe.lock();
		}
	}

	private void unlockAll() {
		for (FreeLists lists : this.freeLists) {
			lists.stripe.unlock();
		}
	}

}
