package dev.requestarena.memory;

import java.lang.foreign.MemorySegment;
import java.util.Objects;
import java.util.function.LongConsumer;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;

import dev.requestarena.memory.internal.lifetime.Lifetime;
import dev.requestarena.memory.internal.reuse.ArenaInternals;
import dev.requestarena.memory.internal.reuse.FreeRanges;

/**
 * An arena: allocation moves a pointer, deallocation does nothing, and {@link #release()}
 * frees everything at once. After that, or after the release of the memory under it,
 * using any of its blocks throws {@link IllegalStateException}.
 * <p>
 * Between releases, the resource and its blocks are confined to the first thread that
 * allocates. They are open to all threads once {@link #share()} has been called, or when
 * the buffer or the upstream's blocks come from a shared arena or resource. Over a pool
 * resource, {@link #confine()} undoes the latter.
 */
public final class MonotonicBufferResource extends MemoryResource implements AutoCloseable {

	private static final long DEFAULT_INITIAL_SIZE = 4 * 1024;

	/** Doubling stops here, which bounds what the unused end of the last chunk wastes. */
	private static final long MAX_CHUNK = 1024 * 1024;

	/**
	 * A block this large gets a chunk of its own size, or it could strand half of one.
	 */
	private static final long OWN_CHUNK = MAX_CHUNK / 8;

	static {
		ArenaInternals.provide(new Internals());
	}

	/**
	 * Also the lock for everything but the owner's allocations from the current chunk.
	 */
	private final ChunkList chunks;

	private final MemorySegment buffer;

	private final long initialSize;

	/** The one thread that may allocate with no lock, if there is one. */
	private @Nullable Thread owner;

	private MemorySegment current = MemorySegment.NULL;

	/** Where {@link #current} came from: a chunk, or else the buffer. */
	private @Nullable Chunk currentChunk;

	private long top;

	private long end;

	private long nextSize;

	private boolean bufferOpened;

	private long bufferTouched;

	private boolean shared;

	private @Nullable Runnable firstAllocationHook;

	private @Nullable Supplier<String> description;

	/** What containers have given back, which only containers get again. */
	private @Nullable FreeRanges freeRanges;

	private long allocations;

	private long deallocations;

	private long usedBytes;

	/** Creates an arena over the default resource. */
	public MonotonicBufferResource() {
		this(MemoryResources.getDefaultResource());
	}

	/**
	 * Creates an arena.
	 * @param upstream where chunks come from; the arena does not own it
	 */
	public MonotonicBufferResource(MemoryResource upstream) {
		this(DEFAULT_INITIAL_SIZE, upstream);
	}

	/**
	 * Creates an arena over the default resource.
	 * @param initialSize the size of the first chunk, above zero
	 */
	public MonotonicBufferResource(long initialSize) {
		this(initialSize, MemoryResources.getDefaultResource());
	}

	/**
	 * Creates an arena. It takes no chunk until the first allocation.
	 * @param initialSize the size of the first chunk, above zero
	 * @param upstream where chunks come from; the arena does not own it
	 */
	public MonotonicBufferResource(long initialSize, MemoryResource upstream) {
		this(MemorySegment.NULL, initialSize, upstream);
	}

	/**
	 * Creates an arena that fills a buffer before it turns to the default resource.
	 * @param buffer writable native memory, or an empty segment
	 */
	public MonotonicBufferResource(MemorySegment buffer) {
		this(buffer, MemoryResources.getDefaultResource());
	}

	/**
	 * Creates an arena that fills a buffer before it turns to its upstream. Blocks first
	 * read as the buffer did. A release leaves the buffer's bytes alone; they are zeroed
	 * when the arena is used again.
	 * @param buffer writable native memory, or an empty segment; the arena does not own
	 * it
	 * @param upstream where chunks come from; the arena does not own it
	 */
	public MonotonicBufferResource(MemorySegment buffer, MemoryResource upstream) {
		this(buffer, Math.clamp(2 * Math.min(buffer.byteSize(), MAX_CHUNK), DEFAULT_INITIAL_SIZE, MAX_CHUNK), upstream);
	}

	private MonotonicBufferResource(MemorySegment buffer, long initialSize, MemoryResource upstream) {
		if (initialSize <= 0) {
			throw new IllegalArgumentException("Initial size must be above zero, but is " + initialSize);
		}
		if (buffer.byteSize() > 0 && (!buffer.isNative() || buffer.isReadOnly())) {
			throw new IllegalArgumentException("The buffer must be writable native memory, but is " + buffer);
		}
		this.chunks = new ChunkList(upstream);
		this.buffer = buffer;
		this.initialSize = initialSize;
		this.nextSize = initialSize;
	}

	/**
	 * Returns where chunks come from.
	 * @return the upstream resource
	 */
	public MemoryResource upstreamResource() {
		return this.chunks.upstream;
	}

	@Override
	@SuppressWarnings("ReferenceEquality")
	protected MemorySegment doAllocate(long bytes, long alignment) {
		if (this.owner == Thread.currentThread()) {
			long start = alignedTop(alignment);
			if (fits(start, bytes) && this.current.scope().isAlive()) {
				return bump(start, bytes);
			}
		}
		return allocateWithLock(bytes, alignment);
	}

	private long alignedTop(long alignment) {
		return (this.top + alignment - 1) & -alignment;
	}

	/** An empty block takes one byte, to have an address of its own. */
	private boolean fits(long start, long bytes) {
		return Math.max(bytes, 1) <= this.end - start;
	}

	private MemorySegment bump(long start, long bytes) {
		this.top = start + Math.max(bytes, 1);
		this.allocations++;
		this.usedBytes += bytes;
		return this.current.asSlice(start - this.current.address(), bytes);
	}

	private MemorySegment allocateWithLock(long bytes, long alignment) {
		Runnable hook;
		synchronized (this.chunks) {
			hook = this.firstAllocationHook;
			if (hook == null || this.bufferOpened) {
				return allocateLocked(bytes, alignment);
			}
		}
		hook.run();
		synchronized (this.chunks) {
			return allocateLocked(bytes, alignment);
		}
	}

	private MemorySegment allocateLocked(long bytes, long alignment) {
		this.chunks.checkUsable(this);
		checkThread();
		if (!this.bufferOpened) {
			openBuffer();
		}
		long start = alignedTop(alignment);
		return fits(start, bytes) ? bump(start, bytes) : allocateFromNewChunk(bytes, alignment);
	}

	private void openBuffer() {
		if (this.buffer.byteSize() > 0) {
			MemorySegment memory = this.chunks.lifetimes.bind(this.buffer, false, this.shared);
			memory.asSlice(0, this.bufferTouched).fill((byte) 0);
			makeCurrent(memory, null, 0, memory.byteSize());
			updateOwner();
		}
		this.bufferOpened = true;
	}

	private MemorySegment allocateFromNewChunk(long bytes, long alignment) {
		long needed = Math.max(bytes, 1);
		boolean ownChunk = needed >= Math.max(OWN_CHUNK, this.initialSize);
		long preferred = ownChunk ? needed : this.chunks.upstream.fitChunk(needed, Math.max(needed, this.nextSize));
		Chunk.Bound bound = this.chunks.take(needed, preferred, Math.max(alignment, MAX_ALIGN), isShared());
		Chunk chunk = bound.chunk();
		long size = chunk.bytes;
		chunk.touched = needed;
		if (!ownChunk && this.nextSize < MAX_CHUNK) {
			this.nextSize = Math.min(2 * this.nextSize, MAX_CHUNK);
		}
		if (size - needed > this.end - this.top) {
			offerRestToContainers();
			recordTouched();
			makeCurrent(bound.memory(), chunk, needed, size);
		}
		updateOwner();
		this.allocations++;
		this.usedBytes += bytes;
		return bound.memory().asSlice(0, bytes);
	}

	private void offerRestToContainers() {
		long start = alignedTop(FreeRanges.GRAIN);
		long bytes = (this.end - start) & -FreeRanges.GRAIN;
		if (this.freeRanges != null && bytes > 0) {
			this.top = start + bytes;
			this.freeRanges.add(this.current.asSlice(start - this.current.address(), bytes));
		}
	}

	private void makeCurrent(MemorySegment memory, @Nullable Chunk chunk, long taken, long size) {
		this.current = memory;
		this.currentChunk = chunk;
		this.top = memory.address() + taken;
		this.end = memory.address() + size;
	}

	private void recordTouched() {
		if (this.currentChunk != null) {
			this.currentChunk.touched = this.top - this.current.address();
		}
		else if (this.end != 0) {
			this.bufferTouched = this.top - this.current.address();
		}
	}

	private boolean isShared() {
		return this.chunks.confining ? this.end != 0 && Lifetime.isShared(this.current)
				: this.shared || this.chunks.lifetimes.hasShared();
	}

	private void updateOwner() {
		this.owner = isShared() ? null : Thread.currentThread();
	}

	private void checkThread() {
		Thread thread = this.owner;
		if (thread != null && !thread.equals(Thread.currentThread())) {
			throw Lifetime.confinedTo(thread);
		}
	}

	/**
	 * Sets an action to run before each allocation that finds the arena new or released,
	 * on the allocating thread and under no lock. It suits a choice that can wait until
	 * memory is really wanted, such as whether to {@link #share()}. Several threads may
	 * run it at once. If it throws, so does the allocation. Set it before other threads
	 * can reach the arena.
	 * @param hook the action, which must not allocate from this arena
	 * @throws IllegalStateException if the arena has already been allocated from
	 */
	public void beforeFirstAllocation(Runnable hook) {
		if (this.bufferOpened) {
			throw new IllegalStateException("The arena has already been allocated from");
		}
		this.firstAllocationHook = Objects.requireNonNull(hook, "hook");
	}

	/**
	 * Says whose arena this is, in {@link #toString()} and in the exception that a
	 * container throws when it is used after the arena's release. Set it before other
	 * threads can reach the arena.
	 * @param description asked only when the text is needed, on any thread
	 */
	public void describeAs(Supplier<String> description) {
		this.description = Objects.requireNonNull(description, "description");
	}

	/**
	 * Opens the arena, and the blocks that it hands out from now on, to all threads.
	 * Allocation then takes a lock, and a release briefly pauses the JVM's other threads.
	 * Earlier blocks stay confined, and so do blocks whose upstream memory is.
	 * @throws WrongThreadException if the arena is confined to another thread
	 */
	public void share() {
		synchronized (this.chunks) {
			checkThread();
			boolean isSharedAlready = isShared();
			this.chunks.confining = false;
			if (!isSharedAlready && this.end != 0) {
				rebindCurrent(true);
			}

			this.shared = true;
			this.owner = null;
		}
	}

	/**
	 * Confines the arena, and the blocks that it hands out from now on, to this thread;
	 * after a release, to the next that allocates. Over a pool resource, whose blocks are
	 * open to all threads, that spares allocation its lock and a release its pause. While
	 * the arena has such blocks, no other thread can release the pool.
	 * <p>
	 * Earlier blocks stay open. So do the arena and its blocks over any other shared
	 * memory, such as that of a shared arena, which another thread may end at any time.
	 * @throws WrongThreadException if the arena is confined to another thread
	 */
	public void confine() {
		synchronized (this.chunks) {
			checkThread();
			boolean wasShared = isShared();
			this.chunks.confining = true;
			this.shared = false;
			if (wasShared && this.end != 0 && this.current.scope().isAlive()) {
				rebindCurrent(false);
			}

			updateOwner();
		}
	}

	private void rebindCurrent(boolean preferShared) {
		this.current = (this.currentChunk != null) ? this.chunks.bind(this.currentChunk.source, preferShared)
				: this.chunks.lifetimes.bind(this.buffer, false, preferShared);
	}

	/**
	 * Ends the blocks that were allocated before {@link #share()}, so that any thread may
	 * release the arena. Their memory stays held until then.
	 * @throws WrongThreadException if there are any, and they belong to another thread
	 */
	public void endConfinedBlocks() {
		synchronized (this.chunks) {
			this.chunks.lifetimes.endConfined();
			if (!this.current.scope().isAlive()) {
				dropCurrent();
			}
		}
	}

	private void dropCurrent() {
		recordTouched();
		makeCurrent(MemorySegment.NULL, null, 0, 0);
	}

	@Override
	@SuppressWarnings("ReferenceEquality")
	protected void doDeallocate(MemorySegment block, long bytes, long alignment) {
		if (this.owner == Thread.currentThread()) {
			this.deallocations++;
			return;
		}
		synchronized (this.chunks) {
			this.deallocations++;
		}
	}

	/**
	 * Ends every block, those of nested resources too, and gives every chunk back. The
	 * arena then starts again from its initial buffer and chunk size.
	 * @throws WrongThreadException if blocks are confined to another live thread
	 * @throws IllegalStateException if a native call or channel operation is using a
	 * block; nothing is freed, and the call can be repeated
	 */
	public void release() {
		synchronized (this.chunks) {
			releaseChunks();
		}
	}

	/** Releases the arena as {@link #release()} does, and refuses later allocations. */
	@Override
	public void close() {
		synchronized (this.chunks) {
			releaseChunks();
			this.chunks.markClosed();
			this.firstAllocationHook = null;
		}
	}

	private void releaseChunks() {
		Thread thread = this.owner;
		if (thread != null && !thread.equals(Thread.currentThread()) && thread.isAlive()) {
			throw Lifetime.confinedTo(thread);
		}
		this.chunks.lifetimes.end();
		dropCurrent();
		this.owner = null;
		this.bufferOpened = false;
		this.freeRanges = null;
		this.nextSize = this.initialSize;
		this.usedBytes = 0;
		this.chunks.giveBackAll();
	}

	/**
	 * {@inheritDoc} Here {@code usedBytes} is all that was asked for since the last
	 * release, and {@code heldBytes} leaves out the initial buffer.
	 */
	@Override
	public ResourceStatistics statistics() {
		return this.chunks.statistics(this.allocations, this.deallocations, this.usedBytes);
	}

	@Override
	boolean freesAfterScope() {
		return true;
	}

	@Override
	protected boolean isThreadSafe() {
		return true;
	}

	@Override
	public String toString() {
		return (this.description != null) ? this.description.get() : this.chunks.describe(this);
	}

	private static final class Internals extends ArenaInternals {

		@Override
		public void leaveUnwatched(MonotonicBufferResource arena) {
			arena.chunks.unwatched = true;
		}

		@Override
		public DefaultResourceScope scopedDefault(Supplier<MonotonicBufferResource> arena) {
			return new DefaultResourceScope(null, arena);
		}

		@Override
		public void whenShort(ChunkReservation reservation, LongConsumer wait) {
			reservation.whenShort = wait;
		}

		@Override
		public FreeRanges freeRanges(MonotonicBufferResource arena) {
			FreeRanges ranges = arena.freeRanges;
			if (ranges == null || !ranges.suits(arena.isShared())) {
				// A race here loses some ranges, and no more.
				ranges = new FreeRanges(arena.isShared());
				arena.freeRanges = ranges;
			}
			return ranges;
		}

	}

}
