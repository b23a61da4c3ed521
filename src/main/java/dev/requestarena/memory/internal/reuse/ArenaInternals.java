package dev.requestarena.memory.internal.reuse;

import java.lang.invoke.MethodHandles;
import java.util.Objects;
import java.util.function.LongConsumer;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;

import dev.requestarena.memory.ChunkReservation;
import dev.requestarena.memory.DefaultResourceScope;
import dev.requestarena.memory.MonotonicBufferResource;

/**
 * What the library may know of an arena, and its users may not. The arena provides it.
 */
public abstract class ArenaInternals {

	private static @Nullable ArenaInternals instance;

	/** For the arena's class, as it is initialised. */
	public static void provide(ArenaInternals internals) {
		instance = (instance != null) ? instance : internals;
	}

	public static ArenaInternals get() {
		if (instance == null) {
			try {
				MethodHandles.lookup().ensureInitialized(MonotonicBufferResource.class);
			}
			catch (IllegalAccessException ex) {
				throw new IllegalStateException(ex);
			}
		}
		return Objects.requireNonNull(instance);
	}

	/**
	 * Spares an arena the watch for its being dropped, since its owner keeps it until it
	 * is closed.
	 */
	public abstract void leaveUnwatched(MonotonicBufferResource arena);

	/** Makes an arena this thread's default, and asks for it only when that is read. */
	public abstract DefaultResourceScope scopedDefault(Supplier<MonotonicBufferResource> arena);

	/**
	 * Has a reservation ask for what it lacks before it refuses an allocation.
	 * @param wait given the bytes, it returns once it has set them aside or given up
	 */
	public abstract void whenShort(ChunkReservation reservation, LongConsumer wait);

	/** Returns what the arena's containers have given back, which only they get again. */
	public abstract FreeRanges freeRanges(MonotonicBufferResource arena);

}
