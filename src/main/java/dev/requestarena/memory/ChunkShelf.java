package dev.requestarena.memory;

import java.util.Arrays;

/**
 * The idle chunks of one size, and that size's counters. The newest chunk is lent first,
 * since it is still in the processor's cache, and the oldest is freed first. The store
 * guards it.
 */
final class ChunkShelf {

	final long chunkBytes;

	private long[] addresses = new long[0];

	/**
	 * When a sweep first saw each chunk idle. Reading the clock on return costs too much.
	 */
	private long[] idleSince = new long[0];

	private int oldest;

	/** Chunks from here on have not been seen by a sweep. */
	private int unseen;

	private int end;

	private long lent;

	private long hits;

	private long misses;

	ChunkShelf(long chunkBytes) {
		this.chunkBytes = chunkBytes;
	}

	boolean isEmpty() {
		return this.oldest == this.end;
	}

	void put(long address) {
		if (this.end == this.addresses.length) {
			int size = this.end - this.oldest;
			int to = this.oldest + Math.max(2 * size, 8);
			long[] grown = Arrays.copyOfRange(this.addresses, this.oldest, to);
			this.idleSince = Arrays.copyOfRange(this.idleSince, this.oldest, to);
			this.addresses = grown;
			this.unseen -= this.oldest;
			this.oldest = 0;
			this.end = size;
		}
		this.addresses[this.end++] = address;
		this.lent--;
	}

	long lendNewest() {
		this.lent++;
		this.hits++;
		this.unseen = Math.min(this.unseen, --this.end);
		return this.addresses[this.end];
	}

	long removeOldest() {
		long address = this.addresses[this.oldest++];
		this.unseen = Math.max(this.unseen, this.oldest);
		return address;
	}

	void countMiss() {
		this.lent++;
		this.misses++;
	}

	void addHits(long count) {
		this.hits += count;
	}

	void markSeen(long now) {
		Arrays.fill(this.idleSince, this.unseen, this.end, now);
		this.unseen = this.end;
	}

	boolean hasChunkIdleFor(long nanos, long now) {
		return this.oldest < this.unseen && now - this.idleSince[this.oldest] >= nanos;
	}

	ChunkPoolStatistics.SizeClass statistics() {
		return new ChunkPoolStatistics.SizeClass(this.chunkBytes, this.lent, this.end - this.oldest, this.hits,
				this.misses);
	}

}
