package dev.requestarena.memory;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * A few words of state and their lock, on cache lines of their own. Threads spread over
 * several stripes by id, which avoids contention as a thread-local cache would, but does
 * not grow with the number of virtual threads. Nothing blocks while it holds the lock.
 */
final class Stripe {

	/** A power of two: enough that running threads seldom meet, few enough to sweep. */
	static final int COUNT = Math.clamp(Integer.highestOneBit(Runtime.getRuntime().availableProcessors()) * 2L, 4, 32);

	private static final VarHandle CELL = MethodHandles.arrayElementVarHandle(long[].class);

	/** 128 bytes, since processors fetch cache lines in pairs. */
	private static final int PADDING = 16;

	private static final int LOCK = PADDING;

	private static final int FIRST = LOCK + 1;

	private static final int SPINS_BEFORE_YIELD = 64;

	private final long[] cells;

	Stripe(int words) {
		this.cells = new long[FIRST + words + PADDING];
	}

	static int ofCurrentThread() {
		return (int) Thread.currentThread().threadId() & (COUNT - 1);
	}

	long get(int word) {
		return this.cells[FIRST + word];
	}

	void set(int word, long value) {
		this.cells[FIRST + word] = value;
	}

	void add(int word, long delta) {
		this.cells[FIRST + word] += delta;
	}

	boolean tryLock() {
		return CELL.compareAndSet(this.cells, LOCK, 0L, 1L);
	}

	void lock() {
		for (int spins = 0; !tryLock(); spins++) {
			pause(spins);
		}
	}

	/** Waits a moment for a lock that has been tried so many times. */
	@SuppressWarnings("ThreadPriorityCheck")
	static void pause(int spins) {
		if (spins < SPINS_BEFORE_YIELD) {
			Thread.onSpinWait();
		}
		else {
			// The holder has lost its processor.
			Thread.yield();
		}
	}

	void unlock() {
		CELL.setRelease(this.cells, LOCK, 0L);
	}

}
