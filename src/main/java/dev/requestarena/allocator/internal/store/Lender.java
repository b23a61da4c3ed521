package dev.requestarena.allocator.internal.store;

import java.lang.foreign.MemorySegment;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.DefaultAllocator;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.allocator.PropagatingAllocator;
import dev.requestarena.memory.MemoryResource;
import dev.requestarena.memory.internal.lifetime.Lifetime;
import dev.requestarena.memory.internal.reclaim.LateReturns;
import dev.requestarena.memory.internal.reclaim.Reclaimer;

/**
 * An allocator, as the source of a store's pages. The library's own allocators are only
 * handles to a resource, which decides when the reclaimer may call it. Nothing is known
 * of anyone else's, so it gets dropped blocks back when an equal one next allocates.
 */
final class Lender {

	/** Has an entry only while blocks are waiting. */
	private static final Map<Allocator<?>, LateReturns> LATE_RETURNS = new ConcurrentHashMap<>();

	final Allocator<?> allocator;

	/** The resource that the allocator is a mere handle to, if it is. */
	final @Nullable MemoryResource resource;

	private final Allocator<?> origin;

	Lender(Allocator<?> allocator) {
		this.allocator = allocator;
		this.origin = ForwardingAllocator.originOf(allocator);
		boolean handle = this.origin instanceof PolymorphicAllocator || this.origin instanceof DefaultAllocator
				|| this.origin instanceof PropagatingAllocator;
		this.resource = handle ? this.origin.resource() : null;
	}

	/**
	 * Tells whether the reclaimer should see to a block. One of an unknown allocator is
	 * left to its own scope if that can end, as the allocator may never be used again.
	 */
	boolean wantsBack(MemorySegment block) {
		return block.isNative() && (this.resource != null || Lifetime.isEndless(block));
	}

	void takeBackLateReturns() {
		if (this.resource == null && !LATE_RETURNS.isEmpty()) {
			LateReturns late = LATE_RETURNS.remove(this.origin);
			if (late != null) {
				late.run();
			}
		}
	}

	void giveBack(MemorySegment block, Runnable deallocation) {
		if (this.resource == null && Reclaimer.isCurrentThread()) {
			LATE_RETURNS.compute(this.origin, (_, waiting) -> {
				LateReturns late = (waiting != null) ? waiting : new LateReturns();
				late.add(block, deallocation);
				return late;
			});
		}
		else {
			deallocation.run();
		}
	}

	@Override
	public String toString() {
		return String.valueOf((this.resource != null) ? this.resource : this.origin);
	}

}
