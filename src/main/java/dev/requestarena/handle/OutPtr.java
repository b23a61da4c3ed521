package dev.requestarena.handle;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * Lets a C function fill a handle through a {@code T**} parameter: C++'s
 * {@code std::out_ptr} and {@code std::inout_ptr}. Pass {@link #slot()} to the function;
 * closing the adaptor gives the handle whatever pointer the function left there.
 * <p>
 * It is for one thread, and lives for one try-with-resources statement. The pointer that
 * the handle gets has a length of zero, as every pointer from C has.
 */
public final class OutPtr implements AutoCloseable {

	private final Arena lifetime;

	private final MemorySegment slot;

	private final Consumer<MemorySegment> receiver;

	@SuppressWarnings("MustBeClosedChecker")
	private OutPtr(Consumer<MemorySegment> receiver) {
		this.lifetime = Arena.ofConfined();
		this.slot = this.lifetime.allocate(ValueLayout.ADDRESS);
		this.receiver = receiver;
	}

	/**
	 * Adapts a handle for a function that only writes the pointer. The handle is emptied.
	 */
	public static OutPtr out(UniquePtr<MemorySegment> handle, Consumer<? super MemorySegment> deleter) {
		Objects.requireNonNull(deleter, "deleter");
		handle.close();
		return new OutPtr((pointer) -> handle.moveAssign(UniquePtr.adopt(pointer, deleter)));
	}

	/**
	 * Adapts a handle for a function that only writes the pointer. The handle is emptied.
	 */
	public static OutPtr out(SharedPtr<MemorySegment> handle, Consumer<? super MemorySegment> deleter) {
		Objects.requireNonNull(deleter, "deleter");
		handle.close();
		return new OutPtr((pointer) -> handle.moveAssign(SharedPtr.adopt(pointer, deleter)));
	}

	/**
	 * Adapts a handle for a function that reads the pointer and may free or replace it.
	 * The handle gives its pointer up without deleting it.
	 */
	public static OutPtr inOut(UniquePtr<MemorySegment> handle, Consumer<? super MemorySegment> deleter) {
		Objects.requireNonNull(deleter, "deleter");
		if (!handle.isEmpty() && !handle.get().isNative()) {
			throw new IllegalArgumentException(
					"A C function cannot be given " + handle.get() + ", which is on the heap");
		}
		OutPtr adaptor = new OutPtr((pointer) -> handle.moveAssign(UniquePtr.adopt(pointer, deleter)));
		if (!handle.isEmpty()) {
			adaptor.slot.set(ValueLayout.ADDRESS, 0, handle.release());
		}
		return adaptor;
	}

	/** Returns the argument for the function. It ends when the adaptor is closed. */
	public MemorySegment slot() {
		return this.slot;
	}

	/** Gives the handle the pointer, unless that is null. Closing again does nothing. */
	@Override
	public void close() {
		if (this.slot.scope().isAlive()) {
			MemorySegment pointer = this.slot.get(ValueLayout.ADDRESS, 0);
			this.lifetime.close();
			if (pointer.address() != 0) {
				this.receiver.accept(pointer);
			}
		}
	}

}
