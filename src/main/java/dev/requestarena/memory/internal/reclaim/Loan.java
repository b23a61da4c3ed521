package dev.requestarena.memory.internal.reclaim;

import java.lang.foreign.MemorySegment;

import org.jspecify.annotations.Nullable;

/**
 * A block that has been taken and must go back once. It refers to the block only as its
 * lender gave it, so it keeps no borrower reachable.
 */
public abstract class Loan {

	/** The block as the lender returned it. */
	public final MemorySegment source;

	/** The size that was asked for. */
	public final long bytes;

	@Nullable Loan older;

	@Nullable Loan newer;

	boolean open;

	protected Loan(MemorySegment source, long bytes) {
		this.source = source;
		this.bytes = bytes;
	}

	/** Gives the block back. */
	protected abstract void repay();

}
