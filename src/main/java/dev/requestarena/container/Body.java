package dev.requestarena.container;

import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.DefaultAllocator;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.Store;
import dev.requestarena.memory.AllocationException;

/**
 * The state and storage of a container, behind its public class. The state is a size and
 * a few words. An outermost container has it in these fields and is an owner of its
 * store. A nested one has it in a {@link Header}, of which each view's fields are a
 * cache.
 * <p>
 * Every public operation starts with {@link #enter()}, and calls {@link #changed()} after
 * each change of the state and before anything else that can fail.
 */
abstract class Body implements IntSupplier {

	private static final Store CLOSED = closedStore();

	/** Where the contents lie. */
	Store store = CLOSED;

	long size;

	/** Counts the changes of the state. */
	int version;

	/** Counts the times that the elements moved away, which makes their views stale. */
	int moves;

	/** An outermost container's allocator, which equals its store's. */
	private @Nullable Allocator<Byte> allocator;

	/** A view's element. */
	@Nullable Header header;

	private static Store closedStore() {
		Store store = new Store(DefaultAllocator.of());
		store.release();
		return store;
	}

	static Body of(Object container) {
		return switch (container) {
			case ListView<?> list -> list.body;
			case MapView<?, ?> map -> map.body;
			case SetView<?> set -> set.body;
			case CursorCollection<?> collection -> collection.body();
			case PmrString string -> string.body;
			default -> throw new ClassCastException(container.getClass().getName() + " is not a PmrContainer");
		};
	}

	/** Returns an empty body of the same shape, with no store yet. */
	abstract Body blank();

	/** Returns the element types and the comparator, which a transfer cannot change. */
	abstract List<?> shape();

	abstract Object wrap();

	/**
	 * Hashes any object so that all which can equal a container of this shape, and are
	 * equal, have one hash. {@code hashCode} would do that, but is easy to collide.
	 */
	abstract long hashContents(Object container, long seed);

	abstract int words();

	abstract long word(int index);

	abstract void word(int index, long value);

	/** Fills this empty body with copies of the elements of one of its shape. */
	abstract void copyFrom(Body source);

	/** Destroys the elements and frees their blocks. The state is then meaningless. */
	abstract void dispose();

	/** Tells whether the end of the store can stand in for {@link #dispose()}. */
	abstract boolean endsWithStore();

	@SuppressWarnings({ "unchecked", "TypeParameterUnusedInFormals" })
	final <C> C container() {
		return (C) wrap();
	}

	/** Makes this an outermost container, and takes over one ownership of the store. */
	final void own(Store store, Allocator<Byte> allocator) {
		this.store = store.alias(this);
		this.allocator = allocator;
	}

	/** Returns the generation of an outermost container's store. */
	@Override
	public final int getAsInt() {
		return this.moves;
	}

	static <B extends Body> B open(B body, Allocator<Byte> allocator) {
		body.own(new Store(allocator), allocator);
		return body;
	}

	final Allocator<Byte> allocator() {
		if (this.allocator != null) {
			return this.allocator;
		}
		enter();
		return this.store.allocator().rebind(ElementTypes.BYTE);
	}

	final void enter() {
		if (this.header != null) {
			this.header.refresh(this);
		}
		this.store.checkAlive();
	}

	/** Returns the container's text or, if it cannot be used any more, says so. */
	final String describe(Object container, Supplier<String> text) {
		try {
			enter();
			return text.get();
		}
		catch (IllegalStateException ex) {
			return container.getClass().getSimpleName() + " (released)";
		}
	}

	final void enter(int expectedVersion) {
		enter();
		if (this.version != expectedVersion) {
			throw new ConcurrentModificationException();
		}
	}

	final void changed() {
		this.version++;
		if (this.header != null) {
			this.header.save(this);
		}
	}

	final void resized(long change) {
		this.size += change;
		changed();
	}

	final int count() {
		enter();
		return (int) this.size;
	}

	/** The {@code java.util} interfaces count in {@code int}. */
	static void checkSize(long size) {
		if (size > Integer.MAX_VALUE) {
			throw new AllocationException("A container holds at most " + Integer.MAX_VALUE + " elements");
		}
	}

	final void clear() {
		enter();
		dispose();
		reset();
	}

	final void reset() {
		this.size = 0;
		for (int i = 0; i < words(); i++) {
			word(i, 0);
		}
		changed();
	}

	final void copyState(Body source) {
		this.size = source.size;
		for (int i = 0; i < words(); i++) {
			word(i, source.word(i));
		}
	}

	/** Tells whether the two are one container, perhaps through two views. */
	final boolean isSameAs(Body other) {
		return equals(other) || (this.header != null && this.header.equals(other.header));
	}

	final void close() {
		boolean owner = this.header == null;
		try {
			if (owner && this.store.isAlive() && !(this.store.isSelfContained() && endsWithStore())) {
				dispose();
			}
		}
		finally {
			Store last = this.store;
			disown();
			if (owner) {
				last.release();
			}
		}
	}

	/** Forgets the store without releasing it. */
	final void disown() {
		this.store = CLOSED;
		this.header = null;
	}

}
