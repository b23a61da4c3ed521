package dev.requestarena.web.internal.handover;

import java.lang.foreign.MemorySegment;
import java.util.function.Predicate;

import org.jspecify.annotations.Nullable;

import dev.requestarena.memory.internal.lifetime.Lifetime;
import dev.requestarena.web.internal.arena.HeldArena;
import dev.requestarena.web.internal.arena.ThreadBinding;

/** Tells whether a value has memory of the request that this thread works for. */
public final class RequestMemory {

	private RequestMemory() {
	}

	/**
	 * Returns this thread's arena if anything has been allocated from it. No value of any
	 * other request is ever searched.
	 */
	public static @Nullable HeldArena arenaInUse() {
		HeldArena arena = ThreadBinding.current();
		return (arena != null && arena.holders() > 0 && arena.budget.usedBytes() > 0) ? arena : null;
	}

	/** Tells whether no other thread could read all of a value. */
	public static boolean isConfined(@Nullable Object value) {
		return arenaInUse() != null && SegmentSearch.finds(value, RequestMemory::isConfinedBlock);
	}

	/** Tells whether some of a value will be gone when the request has ended. */
	static boolean endsWithRequest(@Nullable Object value) {
		HeldArena arena = arenaInUse();
		return arena != null && SegmentSearch.finds(value, new OfArena(arena));
	}

	private static boolean isConfinedBlock(MemorySegment block) {
		return !Lifetime.isShared(block) && block.isAccessibleBy(Thread.currentThread());
	}

	/** An arena's shared blocks have one scope, which a new block shows. */
	private static final class OfArena implements Predicate<MemorySegment> {

		private final HeldArena arena;

		private MemorySegment.@Nullable Scope shared;

		OfArena(HeldArena arena) {
			this.arena = arena;
		}

		@Override
		public boolean test(MemorySegment block) {
			if (isConfinedBlock(block)) {
				return true;
			}
			if (this.shared == null && this.arena.isShared()) {
				this.shared = this.arena.allocator().allocateBytes(1).scope();
			}
			return block.scope().equals(this.shared);
		}

	}

}
