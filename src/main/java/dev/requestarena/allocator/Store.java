package dev.requestarena.allocator;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Objects;
import java.util.function.IntSupplier;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.internal.store.BlockCutter;
import dev.requestarena.allocator.internal.store.Owners;
import dev.requestarena.allocator.internal.store.PageTable;
import dev.requestarena.allocator.internal.store.Replacement;
import dev.requestarena.allocator.internal.store.StoreParts;
import dev.requestarena.memory.AllocationException;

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
public final class Store extends StoreParts {

	private static final int INNER_LINK = 0;

	private static final int SELF_LINK = -1;

	private final Allocator<?> allocator;

	private final Owners owners;

	private final @Nullable IntSupplier aliasGeneration;

	private final Store inner;

	private final boolean plain;

	/** Creates a store with one owner. It takes no page from the allocator yet. */
	public Store(Allocator<?> allocator) {
		PageTable pages = new PageTable(Objects.requireNonNull(allocator, "allocator"));
		super(pages, new BlockCutter(pages));
		this.aliasGeneration = null;
		this.allocator = allocator;
		this.owners = new Owners(this);

		this.plain = ElementHooks.areDefault(allocator);
		Allocator<?> innerAllocator = allocator.innerAllocator();
		this.inner = allocator.isEqual(innerAllocator) ? this : new Store(innerAllocator).owners.asDependent();
	}

	private Store(Store origin, IntSupplier generation) {
		super(origin.pages(), origin.blocks());
		this.aliasGeneration = generation;
		this.allocator = origin.allocator;
		this.owners = origin.owners;

		this.plain = origin.plain;
		this.inner = origin.equals(origin.inner) ? this : new Store(origin.inner, generation);
	}

	/**
	 * Returns this same store, with a {@linkplain #generation() generation} that one of
	 * the containers in it keeps. It adds no owner.
	 * @param generation a number that changes when that container's elements move away
	 * @return an equal store
	 */
	public Store alias(IntSupplier generation) {
		return new Store(this.owners.store, Objects.requireNonNull(generation, "generation"));
	}

	/** Tells whether the store is unreleased, and its allocator's memory still lives. */
	public boolean isAlive() {
		return pages().isAlive();
	}

	/**
	 * Checks that the store can still be used.
	 * @throws IllegalStateException if it cannot
	 */
	public void checkAlive() {
		pages().checkAlive();
	}

	/** Reads a byte. */
	public byte getByte(long at) {
		return pages().getByte(at);
	}

	/** Writes a byte. */
	public void setByte(long at, byte value) {
		pages().setByte(at, value);
	}

	/** Reads two bytes in the platform's order. */
	public short getShort(long at) {
		return pages().getShort(at);
	}

	/** Writes two bytes in the platform's order. */
	public void setShort(long at, short value) {
		pages().setShort(at, value);
	}

	/** Reads four bytes in the platform's order. */
	public int getInt(long at) {
		return pages().getInt(at);
	}

	/** Writes four bytes in the platform's order. */
	public void setInt(long at, int value) {
		pages().setInt(at, value);
	}

	/** Reads eight bytes in the platform's order. */
	public long getLong(long at) {
		return pages().getLong(at);
	}

	/** Writes eight bytes in the platform's order. */
	public void setLong(long at, long value) {
		pages().setLong(at, value);
	}

	/** Copies bytes to an array. */
	public void getBytes(long at, byte[] target, int offset, int length) {
		MemorySegment.copy(pages().page(at), ValueLayout.JAVA_BYTE, PageTable.offset(at), target, offset, length);
	}

	/** Copies bytes from an array. */
	public void setBytes(long at, byte[] source, int offset, int length) {
		MemorySegment.copy(source, offset, pages().page(at), ValueLayout.JAVA_BYTE, PageTable.offset(at), length);
	}

	/** Copies bytes within this store or to another. The ranges may overlap. */
	public void copy(long at, Store target, long to, long bytes) {
		pages().copy(at, target.pages(), to, bytes);
	}

	/** Sets bytes to zero. */
	public void zero(long at, long bytes) {
		pages().zero(at, bytes);
	}

	/** Returns the allocator that pages come from. */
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
	 * Tells whether the allocator overrides neither construction nor destruction, so that
	 * a container may bypass it.
	 */
	public boolean isPlain() {
		return this.plain;
	}

	/** Replaces an element through the allocator. If that fails, the old one stays. */
	public <T> void replace(ElementType<T> type, long at, T value) {
		if (this.plain && (type instanceof IntegralType || type instanceof FloatingType)) {
			type.construct(this, at, value);
		}
		else {
			Replacement.replace(this.allocator, type, this, at, value);
		}
	}

	/**
	 * Allocates a block, with any contents, and returns its reference. It is aligned to 8
	 * bytes, and to 16 if its size is a multiple of that.
	 * @throws AllocationException if the memory cannot be had
	 */
	public long allocate(long bytes) {
		return blocks().takeForElement(bytes);
	}

	/**
	 * Frees a block, given the size that it was allocated with, for this store to use
	 * again. It does nothing once the memory has ended.
	 */
	public void free(long block, long bytes) {
		blocks().giveBack(block, bytes);
	}

	PageTable pages() {
		return PageTable.of(this);
	}

	private BlockCutter blocks() {
		return BlockCutter.of(this);
	}

	/**
	 * Adds an owner, who must {@link #release()} the store in turn.
	 * @throws IllegalStateException if it has been released
	 */
	public void retain() {
		if (this.owners.change(1) < 0) {
			throw pages().released();
		}
	}

	/** Removes an owner. The last gives every page back, and destroys no element. */
	public void release() {
		if (this.owners.change(-1) != 0) {
			return;
		}
		try {
			pages().close();
		}
		finally {
			if (!equals(this.inner)) {
				this.inner.release();
			}
			this.owners.unlinkAll().forEach(Store::release);
		}
	}

	/**
	 * Tells whether one {@link #release()} would free all that the elements here own, so
	 * that those whose type {@linkplain ElementType#endsWithStore() allows it} need not
	 * be destroyed.
	 * @return whether it and its inner stores are plain, with one owner and no link
	 */
	public boolean isSelfContained() {
		return this.plain && this.owners.isSole() && !this.owners.hasLinks()
				&& (equals(this.inner) || this.inner.isSelfContained());
	}

	/** Returns the size of its pages and its inner stores' pages, in bytes. */
	public long heldBytes() {
		return pages().heldBytes() + (equals(this.inner) ? 0 : this.inner.heldBytes());
	}

	/**
	 * Returns a store for an element that has an allocator of its own: the inner store, a
	 * linked one or a new one, with the caller as an owner.
	 */
	public Store retainFor(Allocator<?> allocator) {
		if (this.inner.allocator.isEqual(allocator)) {
			this.inner.retain();
			return this.inner;
		}
		Store linked = this.owners.retainFor(allocator);
		return (linked != null) ? linked : new Store(allocator);
	}

	/**
	 * Keeps the store where an element of this one has its contents, until
	 * {@link #unlink} or this store's end. It returns a number for the element to keep.
	 */
	public int link(Store other) {
		if (other.equals(this.inner)) {
			return INNER_LINK;
		}
		return equals(other) ? SELF_LINK : this.owners.link(other.owners.asDependent());
	}

	/** Finds a store by the number that {@link #link} returned. */
	public Store linked(int link) {
		return (link == INNER_LINK) ? this.inner : (link == SELF_LINK) ? this : this.owners.linked(link);
	}

	/** Undoes one {@link #link}, given the number that it returned. */
	public void unlink(int link) {
		Store unused = (link > INNER_LINK) ? this.owners.unlink(link) : null;
		if (unused != null) {
			unused.release();
		}
	}

	/**
	 * Returns the number that a view of an element compares, to find that it is stale.
	 * @return how often {@link #endViews()} took effect, or an {@linkplain #alias
	 * alias}'s own number
	 */
	public int generation() {
		return (this.aliasGeneration != null) ? this.aliasGeneration.getAsInt() : this.owners.generation;
	}

	/**
	 * Makes all views of this store's elements stale, at every depth, as when it passes
	 * to another container. It does nothing while other owners may have views too.
	 */
	public void endViews() {
		if (this.owners.isSole()) {
			this.owners.generation++;
			if (!equals(this.inner)) {
				this.inner.endViews();
			}
		}
	}

	/** Tells whether the other is this store, or an alias of the same one. */
	@Override
	@SuppressWarnings("ReferenceEquality")
	public boolean equals(@Nullable Object other) {
		return other instanceof Store that && this.owners == that.owners;
	}

	@Override
	public int hashCode() {
		return System.identityHashCode(this.owners);
	}

	@Override
	public String toString() {
		return "Store" + (isAlive() ? "" : " (released)") + " of " + this.allocator;
	}

}
