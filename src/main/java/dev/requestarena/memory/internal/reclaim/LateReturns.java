package dev.requestarena.memory.internal.reclaim;

import java.lang.foreign.MemorySegment;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * Blocks that the reclaimer may not give back itself, because their lender is not for any
 * thread. They wait for a thread that is using the lender. Thread-safe.
 */
public final class LateReturns {

	private final Queue<Return> waiting = new ConcurrentLinkedQueue<>();

	public void add(MemorySegment block, Runnable giveBack) {
		this.waiting.add(new Return(block, giveBack));
	}

	/** Gives back the blocks that this thread may touch. */
	public void run() {
		for (Return next = this.waiting.poll(); next != null; next = this.waiting.poll()) {
			if (next.block().scope().isAlive() && !next.block().isAccessibleBy(Thread.currentThread())) {
				this.waiting.add(next);
				return;
			}
			next.giveBack().run();
		}
	}

	private record Return(MemorySegment block, Runnable giveBack) {
	}

}
