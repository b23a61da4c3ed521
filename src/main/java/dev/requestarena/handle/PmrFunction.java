package dev.requestarena.handle;

import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.PolymorphicAllocator;

/**
 * A function whose state lies in an allocator's memory, as the {@code function} of P0339.
 * The JVM keeps what a lambda captures on the heap, so the state is given apart from the
 * code. Its allocator never changes.
 * <p>
 * Several threads may call it at once, if its code allows that; the methods that change
 * it need the others kept out. It lives until it is closed or its memory is released.
 * Calling an empty one throws {@link IllegalStateException}.
 *
 * @param <T> the type of the argument
 * @param <R> the type of the result
 */
public final class PmrFunction<T, R> implements Function<T, R>, AutoCloseable {

	private final PolymorphicAllocator<Byte> allocator;

	private volatile @Nullable Closure<?, T, R> closure;

	private PmrFunction(@Nullable Closure<?, T, R> closure, PolymorphicAllocator<Byte> allocator) {
		this.closure = closure;
		this.allocator = Objects.requireNonNull(allocator, "allocator");
	}

	/** Returns an empty function over the default resource. */
	public static <T, R> PmrFunction<T, R> empty() {
		return empty(PolymorphicAllocator.of());
	}

	/** Returns an empty function, which allocates nothing until it is assigned. */
	public static <T, R> PmrFunction<T, R> empty(PolymorphicAllocator<Byte> allocator) {
		return new PmrFunction<>(null, allocator);
	}

	/** Makes a function whose state is in the default resource. */
	public static <S, T, R> PmrFunction<T, R> of(ElementType<S> type, S state,
			BiFunction<Pointer<S>, ? super T, ? extends R> code) {
		return of(type, state, code, PolymorphicAllocator.of());
	}

	/** Makes a function of some state, and of code that may read and replace it. */
	public static <S, T, R> PmrFunction<T, R> of(ElementType<S> type, S state,
			BiFunction<Pointer<S>, ? super T, ? extends R> code, PolymorphicAllocator<Byte> allocator) {
		Objects.requireNonNull(code, "code");
		return new PmrFunction<>(new Closure<S, T, R>(new Target.Element<>(allocator.newObject(type, state)), code),
				allocator);
	}

	@Override
	public R apply(T argument) {
		Closure<?, T, R> current = this.closure;
		if (current == null) {
			throw Target.empty();
		}
		return current.call(argument);
	}

	/** Returns the allocator of the state. */
	public PolymorphicAllocator<Byte> allocator() {
		return this.allocator;
	}

	/** Tells whether there is nothing to call. */
	public boolean isEmpty() {
		return this.closure == null;
	}

	/** Copies the function and its state to the default resource. */
	public PmrFunction<T, R> copy() {
		return copy(PolymorphicAllocator.of());
	}

	/** Copies the function and its state to an allocator's memory. */
	public PmrFunction<T, R> copy(PolymorphicAllocator<Byte> allocator) {
		Closure<?, T, R> current = this.closure;
		return new PmrFunction<>((current != null) ? current.copy(allocator) : null, allocator);
	}

	/** Moves the state and the allocator to a new function, and leaves this one empty. */
	public PmrFunction<T, R> move() {
		return move(this.allocator);
	}

	/**
	 * Moves the state to a new function, by copying unless the allocators are equal, and
	 * leaves this one empty.
	 */
	public PmrFunction<T, R> move(PolymorphicAllocator<Byte> allocator) {
		PmrFunction<T, R> moved = allocator.equals(this.allocator) ? new PmrFunction<>(take(), allocator)
				: copy(allocator);
		close();
		return moved;
	}

	/** Becomes a copy of another function. If that fails, nothing changes. */
	public void assign(PmrFunction<T, R> source) {
		moveAssign(source.copy(this.allocator));
	}

	/**
	 * Takes another function's state, which leaves it empty. If that fails, nothing
	 * changes.
	 */
	public void moveAssign(PmrFunction<T, R> source) {
		try (PmrFunction<T, R> moved = source.move(this.allocator)) {
			swap(moved);
		}
	}

	/**
	 * Exchanges code and state with another function.
	 * @throws IllegalArgumentException if the allocators are not equal
	 */
	public void swap(PmrFunction<T, R> other) {
		if (!this.allocator.equals(other.allocator)) {
			throw new IllegalArgumentException(
					"Cannot swap a function of " + this.allocator + " with one of " + other.allocator);
		}
		Closure<?, T, R> mine = this.closure;
		this.closure = other.closure;
		other.closure = mine;
	}

	/** Destroys the state. The function is then empty, and can be assigned again. */
	@Override
	public void close() {
		Closure<?, T, R> old = take();
		if (old != null) {
			old.state().end();
		}
	}

	@Override
	public String toString() {
		Closure<?, T, R> current = this.closure;
		return Target.describe(this, (current != null) ? current.state() : null);
	}

	private @Nullable Closure<?, T, R> take() {
		Closure<?, T, R> old = this.closure;
		this.closure = null;
		return old;
	}

	private record Closure<S, T, R>(Target.Element<S> state, BiFunction<Pointer<S>, ? super T, ? extends R> code) {

		R call(T argument) {
			return this.code.apply(this.state, argument);
		}

		Closure<S, T, R> copy(Allocator<Byte> allocator) {
			return new Closure<>(this.state.copy(allocator), this.code);
		}

	}

}
