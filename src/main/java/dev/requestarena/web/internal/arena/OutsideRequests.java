package dev.requestarena.web.internal.arena;

import java.lang.foreign.MemorySegment;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;

import dev.requestarena.memory.ChunkPool;
import dev.requestarena.memory.MemoryResource;
import dev.requestarena.memory.PoolFullException;
import dev.requestarena.memory.ResourceStatistics;

/**
 * The application's default resource where there is no request. Its blocks count against
 * the total limit. Thread-safe.
 * <p>
 * A container that is dropped unclosed is freed when it is collected, but it takes too
 * little heap to bring that about. So when the total is about to refuse someone while
 * much of it is held here, this asks for a collection, as the JDK does for direct
 * buffers. It asks ever less often while that frees little.
 */
final class OutsideRequests extends MemoryResource {

	/** Less than this part of the total is not worth a collection. */
	private static final int WORTHWHILE_DIVISOR = 8;

	private static final long FIRST_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

	private static final long LONGEST_PAUSE_NANOS = TimeUnit.MINUTES.toNanos(1);

	/** The reclaimer is taken to have finished when it frees nothing for this long. */
	private static final long QUIET_NANOS = TimeUnit.MILLISECONDS.toNanos(25);

	/** A pause that ends within this is waited out, as the other choice is a refusal. */
	private static final long WORTH_WAITING_NANOS = TimeUnit.SECONDS.toNanos(1);

	private final MemoryResource blocks;

	private final long worthwhileBytes;

	private final ReentrantLock collecting = new ReentrantLock();

	private long pauseNanos;

	private long collectedAt = System.nanoTime();

	OutsideRequests(ChunkPool pool) {
		this.blocks = pool.newBlockResource();
		this.worthwhileBytes = pool.limitBytes() / WORTHWHILE_DIVISOR;
	}

	@Override
	protected MemorySegment doAllocate(long bytes, long alignment) {
		long held = heldBytes();
		try {
			return this.blocks.allocate(bytes, alignment);
		}
		catch (PoolFullException ex) {
			collect();
			if (heldBytes() >= held) {
				throw ex;
			}
			return this.blocks.allocate(bytes, alignment);
		}
	}

	/**
	 * Frees what has been dropped, if that may be much.
	 */
	void collect() {
		this.collecting.lock();
		try {
			long before = heldBytes();
			long early = this.pauseNanos - (System.nanoTime() - this.collectedAt);
			if (before <= this.worthwhileBytes || early > WORTH_WAITING_NANOS) {
				return;
			}
			LockSupport.parkNanos(early);
			System.gc();
			long after = awaitReclaimer(before);
			this.pauseNanos = (before - after > this.worthwhileBytes / 2) ? 0
					: Math.clamp(2 * this.pauseNanos, FIRST_PAUSE_NANOS, LONGEST_PAUSE_NANOS);
			this.collectedAt = System.nanoTime();
		}
		finally {
			this.collecting.unlock();
		}
	}

	private long awaitReclaimer(long before) {
		long held = before;
		long last;
		do {
			last = held;
			LockSupport.parkNanos(QUIET_NANOS);
			held = heldBytes();
		}
		while (held < last);
		return held;
	}

	private long heldBytes() {
		return this.blocks.statistics().heldBytes();
	}

	@Override
	protected void doDeallocate(MemorySegment block, long bytes, long alignment) {
		this.blocks.deallocate(block, bytes, alignment);
	}

	@Override
	protected boolean isThreadSafe() {
		return true;
	}

	@Override
	public ResourceStatistics statistics() {
		return this.blocks.statistics();
	}

	@Override
	public String toString() {
		return "the application's memory outside requests";
	}

}
