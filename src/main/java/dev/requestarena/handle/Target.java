package dev.requestarena.handle;

import java.lang.foreign.MemorySegment;
import java.lang.ref.Reference;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.Slots;
import dev.requestarena.memory.internal.reclaim.Reclaimer;

/**
 * What a handle owns. It is ended once, and never while a thread is reading it, so even
 * memory that the JDK does not guard is safe from a racing close.
 */
abstract sealed class Target<T> implements Pointer<T> {

	static <T> Target<T> allocate(ElementType<T> type, T value, Allocator<Byte> allocator) {
		return new Element<>(Slots.of(value, allocator.rebind(type)));
	}

	/** Empties the target, and returns its value in a form that outlives it. */
	abstract T release();

	abstract void end();

	abstract boolean isAlive();

	/** Returns the text of a handle to this target, or to none. */
	static String describe(Object handle, @Nullable Target<?> target) {
		String state = (target == null) ? " (empty)" : target.isAlive() ? "" : " (released)";
		return handle.getClass().getSimpleName() + state;
	}

	static IllegalStateException empty() {
		return new IllegalStateException("The handle is empty: it has been closed, moved from or never filled");
	}

	/** An element in an allocator's memory. */
	static final class Element<T> extends Target<T> {

		private final Slots<T> slot;

		Element(Slots<T> slot) {
			this.slot = slot;
		}

		@Override
		public synchronized T get() {
			return this.slot.get(0);
		}

		@Override
		public synchronized void set(T value) {
			this.slot.set(0, value);
		}

		synchronized void construct(T value) {
			this.slot.construct(0, value);
		}

		synchronized T snapshot() {
			return this.slot.snapshot(0);
		}

		synchronized Element<T> copy(Allocator<Byte> allocator) {
			return new Element<>(Slots.of(get(), allocator.rebind(this.slot.allocator().elementType())));
		}

		@Override
		synchronized T release() {
			T value = snapshot();
			end();
			return value;
		}

		@Override
		synchronized void end() {
			this.slot.close();
		}

		@Override
		synchronized boolean isAlive() {
			return this.slot.isAlive();
		}

	}

	/**
	 * Any object or native pointer, with the action that frees it. The reclaimer runs
	 * that if the target is collected first.
	 */
	static final class Adopted<T> extends Target<T> {

		final Consumer<? super T> deleter;

		private final AtomicReference<@Nullable T> value;

		private final Reclaimer.@Nullable Watch watch;

		/**
		 * @param watched whether the value needs its deleter even if it is dropped
		 */
		Adopted(T value, Consumer<? super T> deleter, boolean watched) {
			this.value = new AtomicReference<>(Objects.requireNonNull(value, "value"));
			this.deleter = Objects.requireNonNull(deleter, "deleter");
			this.watch = !watched ? null : Reclaimer.watch(this, () -> {
				deleter.accept(value);
				Reclaimer.count((value instanceof MemorySegment segment) ? segment.byteSize() : 0);
			});
		}

		@Override
		public T get() {
			return present(this.value.get());
		}

		@Override
		public void set(T value) {
			throw new UnsupportedOperationException(
					"An adopted value cannot be replaced; move another handle into this one");
		}

		@Override
		T release() {
			return present(take());
		}

		private @Nullable T take() {
			try {
				if (this.watch != null) {
					this.watch.cancel();
				}
				return this.value.getAndSet(null);
			}
			finally {
				Reference.reachabilityFence(this);
			}
		}

		private T present(@Nullable T value) {
			if (value == null) {
				throw empty();
			}
			return value;
		}

		@Override
		void end() {
			T last = take();
			if (last != null) {
				this.deleter.accept(last);
			}
		}

		@Override
		boolean isAlive() {
			return this.value.get() != null;
		}

	}

}
