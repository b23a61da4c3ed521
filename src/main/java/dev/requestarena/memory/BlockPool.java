package dev.requestarena.memory;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/**
 * The chunks that serve one block size. A block is named by a reference, its chunk's
 * number and its offset there. Free lists hold references and not addresses, so even a
 * list that a stray write has damaged cannot lead outside this pool's chunks.
 */
final class BlockPool {

	/** No block has this reference, since chunk numbers start at 1. */
	static final long NONE = 0;

	/** Small, since a pool resource may touch dozens of sizes a few times each. */
	private static final long FIRST_CHUNK_BYTES = 1024;

	private static final long MAX_CHUNK_BYTES = 1024 * 1024;

	/** Enough for most pools, whose searches then all take the same number of steps. */
	private static final int FIRST_CAPACITY = 16;

	final long blockBytes;

	private final long maxBlocks;

	private long nextBlocks;

	private int count;

	private MemorySegment[] chunks = new MemorySegment[FIRST_CAPACITY];

	/** Padded with the highest address to a power of four. */
	private long[] sortedAddresses = new long[FIRST_CAPACITY];

	private int[] sortedNumbers = new int[FIRST_CAPACITY];

	BlockPool(long blockBytes, long maxBlocksPerChunk) {
		this.blockBytes = blockBytes;
		this.maxBlocks = Math.clamp(MAX_CHUNK_BYTES / blockBytes, 1, maxBlocksPerChunk);
		this.nextBlocks = Math.clamp(FIRST_CHUNK_BYTES / blockBytes, 1, this.maxBlocks);
		Arrays.fill(this.sortedAddresses, Long.MAX_VALUE);
	}

	long nextChunkBytes() {
		return this.nextBlocks * this.blockBytes;
	}

	/** Adds a chunk, and returns the reference of its first block. */
	long add(MemorySegment chunk) {
		if (this.count + 1 == this.chunks.length) {
			int capacity = 4 * this.chunks.length;
			this.sortedAddresses = Arrays.copyOf(this.sortedAddresses, capacity);
			Arrays.fill(this.sortedAddresses, this.count, capacity, Long.MAX_VALUE);
			this.sortedNumbers = Arrays.copyOf(this.sortedNumbers, capacity);
			this.chunks = Arrays.copyOf(this.chunks, capacity);
		}
		int at = -Arrays.binarySearch(this.sortedAddresses, 0, this.count, chunk.address()) - 1;
		System.arraycopy(this.sortedAddresses, at, this.sortedAddresses, at + 1, this.count - at);
		System.arraycopy(this.sortedNumbers, at, this.sortedNumbers, at + 1, this.count - at);
		int number = ++this.count;
		this.chunks[number] = chunk;
		this.sortedAddresses[at] = chunk.address();
		this.sortedNumbers[at] = number;
		this.nextBlocks = Math.min(2 * this.nextBlocks, this.maxBlocks);
		return (long) number << Integer.SIZE;
	}

	/** Returns the reference of the block at an address, or {@link #NONE}. */
	long find(long address) {
		long[] addresses = this.sortedAddresses;
		int at = 0;
		for (int step = addresses.length / 4; step > 4; step /= 4) {
			at = narrow(addresses, at, step, address);
		}
		at = narrow(addresses, narrow(addresses, at, 4, address), 1, address);
		int number = this.sortedNumbers[at];
		long offset = address - addresses[at];
		if (number == 0 || offset < 0 || offset >= this.chunks[number].byteSize()) {
			return NONE;
		}
		return ((long) number << Integer.SIZE) | offset;
	}

	/**
	 * Returns the start of the quarter that has the address. Which one that is cannot be
	 * predicted, so there is no branch on it, and the three reads overlap.
	 */
	private static int narrow(long[] addresses, int from, int quarter, long address) {
		long above = address + 1;
		return from + quarter * (int) (((addresses[from + 3 * quarter] - above) >>> 63)
				+ ((addresses[from + 2 * quarter] - above) >>> 63) + ((addresses[from + quarter] - above) >>> 63));
	}

	MemorySegment chunkOf(long reference) {
		return this.chunks[(int) (reference >>> Integer.SIZE)];
	}

	static long offsetOf(long reference) {
		return reference & 0xFFFF_FFFFL;
	}

}
