package dev.requestarena.web.internal.arena;

import java.util.concurrent.atomic.AtomicBoolean;

import org.jspecify.annotations.Nullable;

/** One holder of an arena, for another thread. It lets go once. Thread-safe. */
public final class ArenaHold implements AutoCloseable {

	public final HeldArena arena;

	private final AtomicBoolean closed = new AtomicBoolean();

	private ArenaHold(HeldArena arena) {
		this.arena = arena;
	}

	/** Opens the arena to all threads and holds it, unless it has been released. */
	public static @Nullable ArenaHold tryAcquire(HeldArena arena) {
		arena.share();
		return arena.tryHold() ? new ArenaHold(arena) : null;
	}

	public boolean isClosed() {
		return this.closed.get();
	}

	@Override
	public void close() {
		if (this.closed.compareAndSet(false, true)) {
			this.arena.letGo();
		}
	}

}
