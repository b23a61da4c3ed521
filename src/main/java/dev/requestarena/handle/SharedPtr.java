package dev.requestarena.handle;

import java.lang.ref.Reference;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.PolymorphicAllocator;

/**
 * One of a value's owners: C++'s {@code std::shared_ptr}. {@link #copy()} makes another,
 * and the value ends when the last is closed, or when its memory is released.
 * <p>
 * Any thread may use any handle that may use the value's memory, but {@link #swap} needs
 * the others kept out. An empty handle throws {@link IllegalStateException} when it is
 * read or written.
 *
 * @param <T> the type of the value
 */
public final class SharedPtr<T> implements Pointer<T>, SharedHandle, AutoCloseable {

	private final AtomicReference<Share.@Nullable Held<T>> share;

	private SharedPtr(Share.@Nullable Held<T> share) {
		this.share = new AtomicReference<>(share);
	}

	/** Returns a handle that owns nothing yet. */
	public static <T> SharedPtr<T> empty() {
		return new SharedPtr<>(null);
	}

	/** Copies a value to the default resource. */
	public static <T> SharedPtr<T> allocateShared(ElementType<T> type, T value) {
		return allocateShared(type, value, PolymorphicAllocator.of());
	}

	/** Copies a value, and all that it owns, to an allocator's memory. */
	public static <T> SharedPtr<T> allocateShared(ElementType<T> type, T value, Allocator<Byte> allocator) {
		return owning(Target.allocate(type, value, allocator));
	}

	/**
	 * Takes over an object or a native pointer. The last owner passes it to the deleter.
	 * If any is dropped unclosed, a background thread does that after all are collected.
	 */
	public static <T> SharedPtr<T> adopt(T value, Consumer<? super T> deleter) {
		return owning(new Target.Adopted<>(value, deleter, true));
	}

	@SuppressWarnings("unchecked")
	static <T> SharedPtr<T> owning(Target<T> target) {
		Share<T> first = new Share<>(new Ownership(target), (whole) -> (Pointer<T>) whole);
		if (target instanceof Target.Adopted<T> && target.get() instanceof SharedFromThis<?> aware) {
			aware.ownedBy(new WeakPtr<>(first));
		}
		return new SharedPtr<>(new Share.Held<>(first, target));
	}

	/** Returns a further owner, or an empty handle if the last has gone. */
	static <T> SharedPtr<T> retaining(@Nullable Share<T> share) {
		Target<?> target = (share != null) ? share.ownership().target() : null;
		return new SharedPtr<>((share != null && target != null && share.ownership().tryRetain())
				? new Share.Held<>(share, target) : null);
	}

	/** Tells whether the handle owns nothing. */
	public boolean isEmpty() {
		return this.share.get() == null;
	}

	@Override
	public T get() {
		return share().pointer().get();
	}

	@Override
	public void set(T value) {
		share().pointer().set(value);
	}

	@Override
	public long useCount() {
		return weak().useCount();
	}

	@Override
	public long ownerId() {
		return weak().ownerId();
	}

	/** Tells whether both are empty, or copies of one handle: C++'s {@code ==}. */
	public boolean pointsToSame(SharedPtr<?> other) {
		return Objects.equals(this.share.get(), other.share.get());
	}

	/** Returns another owner of the value, which must be closed too. */
	public SharedPtr<T> copy() {
		Share.Held<T> held = this.share.get();
		return new SharedPtr<>((held != null && held.share().ownership().tryRetain()) ? held : null);
	}

	/**
	 * Returns another owner of the whole value that points to a part of it. The part is
	 * found anew at each read, so it follows {@link #set}.
	 */
	public <U> SharedPtr<U> alias(Function<? super T, ? extends U> part) {
		Objects.requireNonNull(part, "part");
		Share.Held<T> held = share();
		try {
			return retaining(partOf(held.share(), part));
		}
		finally {
			Reference.reachabilityFence(held);
		}
	}

	/**
	 * Returns another owner of the same value as another type: C++'s
	 * {@code static_pointer_cast}. Unlike an {@linkplain #alias alias}, it
	 * {@linkplain #pointsToSame points to the same} and can be written. An empty handle
	 * gives an empty one.
	 * @throws ClassCastException if the value is not of that type
	 */
	@SuppressWarnings("unchecked")
	public <U> SharedPtr<U> cast(Class<U> type) {
		try (SharedPtr<T> copy = copy()) {
			if (!copy.isEmpty()) {
				var _ = type.cast(copy.get());
			}
			return (SharedPtr<U>) copy.move();
		}
	}

	/**
	 * Does what {@link #cast} does or, for a value of another type, returns an empty
	 * handle: C++'s {@code dynamic_pointer_cast}.
	 */
	@SuppressWarnings("unchecked")
	public <U> SharedPtr<U> castIfInstance(Class<U> type) {
		try (SharedPtr<T> copy = copy()) {
			return (!copy.isEmpty() && type.isInstance(copy.get())) ? (SharedPtr<U>) copy.move() : empty();
		}
	}

	private static <T, U> Share<U> partOf(Share<T> whole, Function<? super T, ? extends U> part) {
		return new Share<>(whole.ownership(), (target) -> new Pointer<U>() {

			@Override
			public U get() {
				return part.apply(whole.view().apply(target).get());
			}

			@Override
			public void set(U value) {
				throw new UnsupportedOperationException("An alias cannot be written; set the whole value");
			}

		});
	}

	/** Returns a pointer that does not keep the value alive. */
	public WeakPtr<T> weak() {
		Share.Held<T> held = this.share.get();
		return new WeakPtr<>((held != null) ? held.share() : null);
	}

	/** Moves the ownership to a new handle, and leaves this one empty. */
	public SharedPtr<T> move() {
		return new SharedPtr<>(this.share.getAndSet(null));
	}

	/** Becomes a further owner of another handle's value, and lets go of its own. */
	public void assign(SharedPtr<T> source) {
		moveAssign(source.copy());
	}

	/**
	 * Takes another handle's ownership, which leaves it empty, and lets go of its own.
	 */
	public void moveAssign(SharedPtr<T> source) {
		letGo(this.share.getAndSet(source.share.getAndSet(null)));
	}

	/** Exchanges ownerships with another handle. */
	public void swap(SharedPtr<T> other) {
		this.share.set(other.share.getAndSet(this.share.get()));
	}

	/** Lets go of the value, if there is one. The handle can be filled again. */
	@Override
	public void close() {
		letGo(this.share.getAndSet(null));
	}

	@Override
	public String toString() {
		Share.Held<T> held = this.share.get();
		return Target.describe(this, (held != null) ? held.target() : null);
	}

	private Share.Held<T> share() {
		Share.Held<T> held = this.share.get();
		if (held == null) {
			throw Target.empty();
		}
		return held;
	}

	private static void letGo(Share.@Nullable Held<?> held) {
		if (held != null) {
			held.share().ownership().release(held.target());
		}
	}

}
