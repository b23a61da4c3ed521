package dev.requestarena.handle;

import java.util.AbstractList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.function.Consumer;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.allocator.Slots;
import dev.requestarena.allocator.Storage;

/**
 * The one owner of a fixed number of elements in an allocator's memory: C++'s
 * {@code std::unique_ptr<T[]>}. Any thread may use it that may use that memory. It lives
 * until it is closed or moved from, and is then an empty list. Reaching for an element
 * then, or any use after its memory's release, throws {@link IllegalStateException}.
 *
 * @param <T> the type of the elements
 */
public final class UniqueArray<T> extends AbstractList<T> implements RandomAccess, AutoCloseable {

	private @Nullable Slots<T> slots;

	private UniqueArray(@Nullable Slots<T> slots) {
		this.slots = slots;
	}

	/** Allocates elements that are zero or empty, in the default resource. */
	public static <T> UniqueArray<T> allocate(ElementType<T> type, int size) {
		return allocate(type, size, PolymorphicAllocator.of());
	}

	/** Allocates elements that are zero or empty. */
	public static <T> UniqueArray<T> allocate(ElementType<T> type, int size, Allocator<Byte> allocator) {
		return build(Slots.allocate(size, allocator.rebind(type)), (slots) -> Storage.constructDefault(slots, 0, size));
	}

	/** Copies values to the default resource. */
	public static <T> UniqueArray<T> copyOf(ElementType<T> type, Collection<? extends T> values) {
		return copyOf(type, values, PolymorphicAllocator.of());
	}

	/** Copies values to an allocator's memory. */
	public static <T> UniqueArray<T> copyOf(ElementType<T> type, Collection<? extends T> values,
			Allocator<Byte> allocator) {
		return build(Slots.allocate(values.size(), allocator.rebind(type)), (slots) -> Storage.copy(values, slots, 0));
	}

	private static <T> UniqueArray<T> build(Slots<T> slots, Consumer<Slots<T>> constructor) {
		try {
			constructor.accept(slots);
			return new UniqueArray<>(slots);
		}
		catch (RuntimeException | Error ex) {
			slots.close();
			throw ex;
		}
	}

	@Override
	public synchronized int size() {
		if (this.slots != null) {
			this.slots.checkAlive();
		}
		return (this.slots != null) ? (int) this.slots.count() : 0;
	}

	@Override
	public synchronized T get(int index) {
		return slots(index).get(index);
	}

	@Override
	public synchronized T set(int index, T element) {
		T old = slots(index).snapshot(index);
		slots(index).set(index, element);
		return old;
	}

	private Slots<T> slots(int index) {
		if (this.slots == null) {
			throw new IllegalStateException("This array has been closed or moved from");
		}
		Objects.checkIndex(index, size());
		return this.slots;
	}

	/** Sorts stably. If the comparator throws or memory runs out, nothing has changed. */
	@Override
	public synchronized void sort(@Nullable Comparator<? super T> order) {
		if (this.slots != null) {
			this.slots.sort(order);
			this.modCount++;
		}
	}

	/** Moves the elements to a new handle, and leaves this one empty. */
	public synchronized UniqueArray<T> move() {
		UniqueArray<T> moved = new UniqueArray<>(this.slots);
		this.slots = null;
		this.modCount++;
		return moved;
	}

	/** Moves the elements to a first shared owner, and leaves this handle empty. */
	public SharedPtr<List<T>> share() {
		UniqueArray<T> moved = move();
		// The list may be in use for longer than its handle is reachable.
		return SharedPtr.owning(new Target.Adopted<List<T>>(moved, (_) -> moved.close(), false));
	}

	/** Destroys the elements and gives their memory back. Closing again does nothing. */
	@Override
	public synchronized void close() {
		Slots<T> owned = this.slots;
		this.slots = null;
		this.modCount++;
		if (owned != null) {
			owned.close();
		}
	}

	@Override
	public synchronized String toString() {
		return (this.slots == null || this.slots.isAlive()) ? super.toString() : "UniqueArray (released)";
	}

}
