package dev.requestarena.allocator;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Objects;

import dev.requestarena.memory.AllocationException;
import org.jspecify.annotations.Nullable;

/**
 * The memory of one container or {@link Slots}: pages from an allocator, cut into blocks.
 * Only those who write an {@link ElementType} or a container meet it.
 * <p>
 * A byte is named by a {@code long} reference, which is never 0 and has its top byte
 * clear. Adding to a reference moves within its block. Every access is checked, so no use
 * of a store can crash the JVM.
 * <p>
 * A store has one owner and is for one thread at a time, unless it is
 * {@linkplain #retain() retained}: then each owner may use its own blocks from its own
 * thread. It lives until the last owner releases it, or its allocator's memory ends.
 */
public final class Store extends Pages {

	private static final long FIRST_PAGE = 256;

	/**
	 * Pages double up to a free list's largest block. Later ones are at most this part of
	 * what the store holds, which bounds both their number and the unused end of the
	 * last.
	 */
	private static final long GROWTH_DIVISOR = 16;

	private static final long MAX_SHARED_PAGE = 4 * 1024 * 1024;

	private static final MemorySegment.Scope ENDLESS = Arena.global().scope();

	private final Allocator<?> allocator;

	private final Store inner;

	private final boolean plain;

	/** Whether another store leads to this one, and so that store's owners do. */
	private volatile boolean dependent;

	private volatile int owners = 1;

	/** The scope of one page, which ends when the allocator's memory does. */
	private MemorySegment.Scope witness = ENDLESS;

	private @Nullable FreeBlocks freeBlocks;

	private long top;

	private long end;

	private long heldBytes;

	private long borrowed;

	/**
	 * Creates a store with one owner. It allocates nothing yet.
	 * @param allocator where pages come from
	 */
	public Store(Allocator<?> allocator) {
		this.allocator = Objects.requireNonNull(allocator, "allocator");
		this.plain = ElementHooks.areDefault(allocator);
		Allocator<?> innerAllocator = allocator.innerAllocator();
		this.inner = allocator.isEqual(innerAllocator) ? this : new Store(innerAllocator).asDependent();
	}

	private Store asDependent() {
		this.dependent = true;
		return this;
	}

	/**
	 * Returns where pages come from.
	 * @return the allocator
	 */
	public Allocator<?> allocator() {
		return this.allocator;
	}

	/**
	 * Returns the store for what this one's elements own. It ends with this one.
	 * @return the store of the {@linkplain Allocator#innerAllocator() inner allocator},
	 * which is this store if the two allocators are equal
	 */
	public Store inner() {
		return this.inner;
	}

	/**
	 * Tells whether the allocator leaves construction and destruction to the element
	 * types, so that a container may bypass it.
	 * @return whether it overrides neither
	 */
	public boolean isPlain() {
		return this.plain;
	}

	/**
	 * Replaces an element through the allocator. If that fails, the old one stays.
	 * @param <T> the element's Java type
	 * @param type the element's type
	 * @param at its slot
	 * @param value the new value
	 */
	public <T> void replace(ElementType<T> type, long at, T value) {
		if (this.plain && (type instanceof IntegralType || type instanceof FloatingType)) {
			type.construct(this, at, value);
			return;
		}
		long spare = allocate(type.byteSize());
		try {
			this.allocator.construct(type, this, spare, value);
			this.allocator.destroy(type, this, at);
			copy(spare, this, at, type.byteSize());
		}
		finally {
			free(spare, type.byteSize());
		}
	}

	/**
	 * Allocates a block, aligned to 8 bytes and with any contents.
	 * @param bytes its size
	 * @return its reference
	 * @throws AllocationException if the memory cannot be had
	 */
	public long allocate(long bytes) {
		if (isShared()) {
			synchronized (this) {
				return take(bytes);
			}
		}
		return take(bytes);
	}

	private long take(long bytes) {
		if (bytes > FreeBlocks.MAX_BYTES || bytes < 0) {
			return newPage(bytes);
		}
		int sizeClass = FreeBlocks.classOf(bytes);
		long block = (this.freeBlocks != null) ? this.freeBlocks.take(this, sizeClass) : 0;
		if (block != 0) {
			return block;
		}
		int size = FreeBlocks.bytesOf(sizeClass);
		if (size > this.end - this.top) {
			refill(sizeClass);
		}
		this.top += size;
		return this.top - size;
	}

	/** Moves on to a larger freed block or, failing that, to a new page. */
	private void refill(int sizeClass) {
		int larger = (this.freeBlocks != null) ? this.freeBlocks.largestAbove(sizeClass) : -1;
		long size = (larger >= 0) ? FreeBlocks.bytesOf(larger)
				: Math.max(nextPageSize(), FreeBlocks.bytesOf(sizeClass));
		long start = (larger >= 0) ? freeBlocks().take(this, larger) : newPage(size);
		if (this.top < this.end) {
			freeBlocks().addRange(this, this.top, this.end);
		}
		this.top = start;
		this.end = start + size;
	}

	private long nextPageSize() {
		long doubling = Math.clamp(this.heldBytes, FIRST_PAGE, FreeBlocks.MAX_BYTES);
		return Long.highestOneBit(Math.clamp(this.heldBytes / GROWTH_DIVISOR, doubling, MAX_SHARED_PAGE));
	}

	private long newPage(long bytes) {
		checkAlive();
		if (bytes > MAX_PAGE_BYTES || pageCount() == MAX_PAGES) {
			throw new AllocationException("Cannot add " + bytes + " bytes to a store, which has at most " + MAX_PAGES
					+ " pages of " + MAX_PAGE_BYTES + " bytes");
		}
		MemorySegment page = this.allocator.allocateBytes(bytes, Long.BYTES);
		if (this.heldBytes == 0) {
			this.witness = page.scope();
		}
		this.heldBytes += bytes;
		return addPage(page);
	}

	/** Gives references into memory that the store does not own. */
	long borrow(MemorySegment memory) {
		this.borrowed = addPage(memory);
		return this.borrowed;
	}

	/**
	 * Frees a block for this store to use again. It does nothing once the memory has
	 * ended.
	 * @param block its reference
	 * @param bytes the size that it was allocated with
	 */
	public void free(long block, long bytes) {
		if (isShared()) {
			synchronized (this) {
				giveBack(block, bytes);
			}
		}
		else {
			giveBack(block, bytes);
		}
	}

	private void giveBack(long block, long bytes) {
		if (!isAlive()) {
			return;
		}
		if (bytes <= FreeBlocks.MAX_BYTES) {
			freeBlocks().add(this, FreeBlocks.classOf(bytes), block);
			return;
		}
		if (offset(block) != 0 || page(block).byteSize() != bytes || block == this.borrowed) {
			throw new IllegalArgumentException("The store has no block of " + bytes + " bytes at " + block);
		}
		MemorySegment page = removePage(block);
		this.heldBytes -= bytes;
		if (page.scope().equals(this.witness)) {
			this.witness = anyScope();
		}
		this.allocator.deallocateBytes(page, bytes, Long.BYTES);
	}

	private MemorySegment.Scope anyScope() {
		for (int page = 1; page < pageCount(); page++) {
			if (isOwned(page)) {
				return page(startOf(page)).scope();
			}
		}
		return ENDLESS;
	}

	private boolean isOwned(int page) {
		return !isVacant(page) && startOf(page) != this.borrowed;
	}

	private FreeBlocks freeBlocks() {
		if (this.freeBlocks == null) {
			this.freeBlocks = new FreeBlocks();
		}
		return this.freeBlocks;
	}

	/**
	 * Tells whether the store can still be used.
	 * @return {@code false} once it is released, or its allocator's memory has ended
	 */
	public boolean isAlive() {
		return this.owners > 0 && this.witness.isAlive();
	}

	/**
	 * Checks that the store can still be used.
	 * @throws IllegalStateException if it cannot
	 */
	public void checkAlive() {
		if (!isAlive()) {
			throw ended();
		}
	}

	private boolean isShared() {
		return this.owners > 1 || this.dependent;
	}

	/**
	 * Adds an owner, who must {@link #release()} the store in turn.
	 * @throws IllegalStateException if it has been released
	 */
	public synchronized void retain() {
		if (this.owners == 0) {
			throw ended();
		}
		this.owners = this.owners + 1;
	}

	/**
	 * Removes an owner. With the last, every page goes back to the allocator; no element
	 * is destroyed.
	 */
	public void release() {
		synchronized (this) {
			if (this.owners == 0) {
				return;
			}
			this.owners = this.owners - 1;
			if (this.owners > 0) {
				return;
			}
		}
		try {
			deallocatePages();
		}
		finally {
			if (!equals(this.inner)) {
				this.inner.release();
			}
		}
	}

	private void deallocatePages() {
		for (int index = pageCount() - 1; index > 0; index--) {
			if (isOwned(index)) {
				MemorySegment page = removePage(startOf(index));
				this.allocator.deallocateBytes(page, page.byteSize(), Long.BYTES);
			}
		}
		forgetPages();
		this.freeBlocks = null;
		this.top = 0;
		this.end = 0;
		this.heldBytes = 0;
	}

}
