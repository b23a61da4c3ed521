package dev.requestarena.handle;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.PolymorphicAllocator;

/**
 * The one owner of a value: C++'s {@code std::unique_ptr}. The value is an element in an
 * allocator's memory, or anything adopted with a deleter. It lives until the handle is
 * closed or its memory is released.
 * <p>
 * Any thread may use the handle, but {@link #swap} needs the others kept out. An empty
 * handle throws {@link IllegalStateException} when it is read or written.
 *
 * @param <T> the type of the value
 */
public final class UniquePtr<T> implements Pointer<T>, AutoCloseable {

	private final AtomicReference<@Nullable Target<T>> target;

	private UniquePtr(@Nullable Target<T> target) {
		this.target = new AtomicReference<>(target);
	}

	/** Returns a handle that owns nothing yet. */
	public static <T> UniquePtr<T> empty() {
		return new UniquePtr<>(null);
	}

	/** Copies a value to the default resource. */
	public static <T> UniquePtr<T> allocate(ElementType<T> type, T value) {
		return allocate(type, value, PolymorphicAllocator.of());
	}

	/** Copies a value, and all that it owns, to an allocator's memory. */
	public static <T> UniquePtr<T> allocate(ElementType<T> type, T value, Allocator<Byte> allocator) {
		return new UniquePtr<>(Target.allocate(type, value, allocator));
	}

	/**
	 * Takes over an object or a native pointer, to pass it to the deleter exactly once.
	 * If the handle is dropped unclosed, a background thread does that after it is
	 * collected.
	 */
	public static <T> UniquePtr<T> adopt(T value, Consumer<? super T> deleter) {
		return new UniquePtr<>(new Target.Adopted<>(value, deleter, true));
	}

	/** Tells whether the handle owns nothing. */
	public boolean isEmpty() {
		return this.target.get() == null;
	}

	@Override
	public T get() {
		return target().get();
	}

	@Override
	public void set(T value) {
		target().set(value);
	}

	/** Returns the deleter, if the value was adopted. */
	public Optional<Consumer<? super T>> deleter() {
		return (this.target.get() instanceof Target.Adopted<T> adopted) ? Optional.of(adopted.deleter)
				: Optional.empty();
	}

	/**
	 * Empties the handle and returns its value. An adopted value is not deleted. An
	 * element is copied to the heap, and its memory goes back.
	 */
	public T release() {
		Target<T> owned = target();
		T value = owned.release();
		this.target.compareAndSet(owned, null);
		return value;
	}

	/** Moves the value to a new handle, and leaves this one empty. */
	public UniquePtr<T> move() {
		return new UniquePtr<>(this.target.getAndSet(null));
	}

	/**
	 * Takes another handle's value, which leaves it empty, and ends the one held before.
	 */
	public void moveAssign(UniquePtr<T> source) {
		end(this.target.getAndSet(source.target.getAndSet(null)));
	}

	/** Exchanges values with another handle. */
	public void swap(UniquePtr<T> other) {
		this.target.set(other.target.getAndSet(this.target.get()));
	}

	/** Moves the value to a first shared owner, and leaves this handle empty. */
	public SharedPtr<T> share() {
		Target<T> owned = this.target.getAndSet(null);
		return (owned != null) ? SharedPtr.owning(owned) : SharedPtr.empty();
	}

	/** Ends the value, if there is one. The handle can be filled again. */
	@Override
	public void close() {
		end(this.target.getAndSet(null));
	}

	@Override
	public String toString() {
		return Target.describe(this, this.target.get());
	}

	private Target<T> target() {
		Target<T> owned = this.target.get();
		if (owned == null) {
			throw Target.empty();
		}
		return owned;
	}

	private static void end(@Nullable Target<?> target) {
		if (target != null) {
			target.end();
		}
	}

}
