package dev.requestarena.allocator;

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
public final class Store extends Blocks {

	private static final int INNER_LINK = 0;

	private static final int SELF_LINK = -1;

	private final Store inner;

	private final boolean plain;

	/** Whether another store leads to this one, and so that store's owners do. */
	private volatile boolean dependent;

	private volatile int owners = 1;

	private volatile @Nullable Links links;

	private int generation;

	/**
	 * Creates a store with one owner. It allocates nothing yet.
	 * @param allocator where pages come from
	 */
	public Store(Allocator<?> allocator) {
		super(Objects.requireNonNull(allocator, "allocator"));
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
			Links linked = this.links;
			this.links = null;
			if (linked != null) {
				linked.stores().forEach(Store::release);
			}
		}
	}

	/**
	 * Tells whether one {@link #release()} would free all that the elements here own, so
	 * that those whose type {@linkplain ElementType#endsWithStore() allows it} need not
	 * be destroyed.
	 * @return whether it and its inner stores are plain, with one owner and no link
	 */
	public boolean isSelfContained() {
		Links linked = this.links;
		return this.plain && this.owners == 1 && (linked == null || linked.isEmpty())
				&& (equals(this.inner) || this.inner.isSelfContained());
	}

	/**
	 * Measures the store.
	 * @return the size of its pages and its inner stores' pages, in bytes
	 */
	public long heldBytes() {
		return pageBytes() + (equals(this.inner) ? 0 : this.inner.heldBytes());
	}

	/**
	 * Returns a store for an element that has an allocator of its own.
	 * @param allocator the element's allocator
	 * @return the inner store, a linked one or a new one, with the caller as an owner
	 */
	public Store retainFor(Allocator<?> allocator) {
		if (this.inner.allocator.isEqual(allocator)) {
			this.inner.retain();
			return this.inner;
		}
		Store linked = links().retainFor(allocator);
		return (linked != null) ? linked : new Store(allocator);
	}

	/**
	 * Keeps another store for an element of this one, until {@link #unlink} or this
	 * store's end.
	 * @param other where the element has its contents
	 * @return a number for the element to keep
	 */
	public int link(Store other) {
		if (other.equals(this.inner)) {
			return INNER_LINK;
		}
		return equals(other) ? SELF_LINK : links().add(other.asDependent());
	}

	/**
	 * Finds a linked store.
	 * @param link what {@link #link} returned
	 * @return the store
	 */
	public Store linked(int link) {
		return (link == INNER_LINK) ? this.inner : (link == SELF_LINK) ? this : links().get(link);
	}

	/**
	 * Undoes one {@link #link}.
	 * @param link what it returned
	 */
	public void unlink(int link) {
		Store unused = (link > INNER_LINK) ? links().remove(link) : null;
		if (unused != null) {
			unused.release();
		}
	}

	private synchronized Links links() {
		Links linked = this.links;
		if (linked == null) {
			linked = new Links();
			this.links = linked;
		}
		return linked;
	}

	/**
	 * Returns the number that a view of an element compares, to find that it is stale.
	 * @return how often {@link #endViews()} took effect
	 */
	public int generation() {
		return this.generation;
	}

	/**
	 * Makes all views of this store's elements stale, at every depth, as when it passes
	 * to another container. It does nothing while other owners may have views too.
	 */
	public void endViews() {
		if (this.owners == 1) {
			this.generation++;
			if (!equals(this.inner)) {
				this.inner.endViews();
			}
		}
	}

}
