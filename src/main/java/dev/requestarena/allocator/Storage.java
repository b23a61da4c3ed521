package dev.requestarena.allocator;

import java.lang.foreign.MemorySegment;
import java.util.Collection;
import java.util.Iterator;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongConsumer;

/**
 * Operations on raw memory, and on {@link Slots} that hold no elements yet: C++'s
 * {@code align} and uninitialized algorithms. If one fails, it destroys what it had
 * constructed, last first. They keep no state; the slots say which threads may use them.
 */
public final class Storage {

	private Storage() {
	}

	/**
	 * Finds room for an aligned block.
	 * @return the space from its first aligned address on, or nothing if the block would
	 * not fit there
	 */
	public static Optional<MemorySegment> align(MemorySegment space, long bytes, long alignment) {
		if (bytes < 0) {
			throw new IllegalArgumentException("Size must not be negative, but is " + bytes);
		}
		if (alignment <= 0 || Long.bitCount(alignment) != 1) {
			throw new IllegalArgumentException("Alignment must be a positive power of two, but is " + alignment);
		}
		long padding = -space.address() & (alignment - 1);
		if (bytes > space.byteSize() - padding) {
			return Optional.empty();
		}
		// A heap array is aligned no further than its elements, whatever the offset.
		return Optional.of(space.asSlice(padding))
			.filter((rest) -> rest.isNative() || rest.maxByteAlignment() >= alignment);
	}

	/** Copies some values to consecutive slots, and returns the index after the last. */
	public static <T> long copy(Collection<? extends T> values, Slots<T> target, long start) {
		Iterator<? extends T> next = values.iterator();
		return construct(target, start, values.size(), (index) -> target.construct(index, next.next()));
	}

	/**
	 * Moves elements to other slots, whose allocator they take. The source's slots then
	 * hold none; if this fails, they are as they were.
	 * @return the index after the last one constructed
	 * @throws IllegalArgumentException if the two ranges overlap
	 */
	public static <T> long move(Slots<T> source, long from, long count, Slots<T> target, long start) {
		Objects.checkFromIndexSize(from, count, source.count());
		if (source.equals(target) && Math.abs(start - from) < count) {
			throw new IllegalArgumentException("The " + count + " slots from " + from + " overlap those from " + start);
		}
		long end = construct(target, start, count,
				(index) -> target.construct(index, source.get(from + index - start)));
		destroy(source, from, count);
		return end;
	}

	/** Constructs copies of one value, and returns the index after the last. */
	public static <T> long fill(Slots<T> target, long start, long count, T value) {
		return construct(target, start, count, (index) -> target.construct(index, value));
	}

	/** Constructs zero or empty elements, and returns the index after the last. */
	public static long constructDefault(Slots<?> target, long start, long count) {
		return construct(target, start, count, target::constructDefault);
	}

	/**
	 * Destroys elements, last first.
	 * @throws IllegalStateException if a slot holds none; nothing is then destroyed
	 */
	public static void destroy(Slots<?> slots, long start, long count) {
		Objects.checkFromIndexSize(start, count, slots.count());
		for (long index = start; index < start + count; index++) {
			if (!slots.isConstructed(index)) {
				throw new IllegalStateException("Slot " + index + " holds no element");
			}
		}
		for (long index = start + count - 1; index >= start; index--) {
			slots.destroy(index);
		}
	}

	private static long construct(Slots<?> target, long start, long count, LongConsumer constructor) {
		Objects.checkFromIndexSize(start, count, target.count());
		long index = start;
		try {
			for (; index < start + count; index++) {
				constructor.accept(index);
			}
			return index;
		}
		catch (RuntimeException | Error ex) {
			if (target.isAlive()) {
				destroy(target, start, index - start);
			}
			throw ex;
		}
	}

}
