package dev.requestarena.memory;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

import org.jspecify.annotations.Nullable;

/**
 * For each block size, a list of freed blocks, linked through their first word, and the
 * part of a chunk that has never been handed out. The caller guards it.
 */
final class FreeLists {

	private static final int ALLOCATIONS = 0;

	private static final int DEALLOCATIONS = 1;

	private static final int USED_BYTES = 2;

	private static final int FIRST_LIST = 3;

	private static final int HEAD = 0;

	private static final int FRESH = 1;

	private static final int FRESH_END = 2;

	private static final int FREED = 3;

	private static final int WORDS_PER_LIST = 4;

	final Stripe stripe;

	private final int sizes;

	FreeLists(int sizes) {
		this.sizes = sizes;
		this.stripe = new Stripe(list(sizes));
	}

	private static int list(int size) {
		return FIRST_LIST + size * WORDS_PER_LIST;
	}

	/** Returns a block that is not yet zeroed, or null if there is none of this size. */
	@Nullable MemorySegment take(BlockPool pool, int size, long bytes) {
		int list = list(size);
		long reference = this.stripe.get(list + HEAD);
		if (reference != BlockPool.NONE) {
			this.stripe.set(list + HEAD,
					pool.chunkOf(reference).get(ValueLayout.JAVA_LONG_UNALIGNED, BlockPool.offsetOf(reference)));
			this.stripe.add(list + FREED, -1);
		}
		else {
			reference = this.stripe.get(list + FRESH);
			if (reference == this.stripe.get(list + FRESH_END)) {
				return null;
			}
			this.stripe.set(list + FRESH, reference + pool.blockBytes);
		}
		countAllocation(bytes);
		return pool.chunkOf(reference).asSlice(BlockPool.offsetOf(reference), bytes);
	}

	void put(BlockPool pool, int size, long reference, long bytes) {
		int head = list(size) + HEAD;
		pool.chunkOf(reference)
			.set(ValueLayout.JAVA_LONG_UNALIGNED, BlockPool.offsetOf(reference), this.stripe.get(head));
		this.stripe.set(head, reference);
		this.stripe.add(list(size) + FREED, 1);
		countDeallocation(bytes);
	}

	boolean isEmpty(int size) {
		int list = list(size);
		return this.stripe.get(list + HEAD) == BlockPool.NONE
				&& this.stripe.get(list + FRESH) == this.stripe.get(list + FRESH_END);
	}

	/** Supplies the blocks of a new chunk, for a size that has no fresh ones left. */
	void supply(int size, long firstReference, long chunkBytes) {
		this.stripe.set(list(size) + FRESH, firstReference);
		this.stripe.set(list(size) + FRESH_END, firstReference + chunkBytes);
	}

	long freedBlocks(int size) {
		return this.stripe.get(list(size) + FREED);
	}

	/** Takes over another's freed blocks, for a size of which this has none. */
	void stealFreed(FreeLists other, int size) {
		int list = list(size);
		this.stripe.set(list + HEAD, other.stripe.get(list + HEAD));
		this.stripe.set(list + FREED, other.freedBlocks(size));
		other.stripe.set(list + HEAD, BlockPool.NONE);
		other.stripe.set(list + FREED, 0);
	}

	/** Takes over another's fresh blocks, for a size of which this has none. */
	void stealFresh(FreeLists other, int size) {
		int list = list(size);
		long first = other.stripe.get(list + FRESH);
		supply(size, first, other.stripe.get(list + FRESH_END) - first);
		other.supply(size, BlockPool.NONE, 0);
	}

	void clear() {
		for (int word = USED_BYTES; word < list(this.sizes); word++) {
			this.stripe.set(word, 0);
		}
	}

	void countAllocation(long bytes) {
		this.stripe.add(ALLOCATIONS, 1);
		this.stripe.add(USED_BYTES, bytes);
	}

	void countDeallocation(long bytes) {
		this.stripe.add(DEALLOCATIONS, 1);
		this.stripe.add(USED_BYTES, -bytes);
	}

	long allocations() {
		return this.stripe.get(ALLOCATIONS);
	}

	long deallocations() {
		return this.stripe.get(DEALLOCATIONS);
	}

	long usedBytes() {
		return this.stripe.get(USED_BYTES);
	}

}
