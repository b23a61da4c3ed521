package dev.requestarena.memory;

import java.util.Arrays;

import org.jspecify.annotations.Nullable;

/**
 * A few wiped chunks of each small size, striped by thread, in front of a
 * {@link ChunkStore}. Ordinary requests are served here without meeting on one lock. The
 * store counts these chunks as lent, and drains them whenever it needs them.
 */
final class ChunkCache {

	/** Larger chunks take so long to fill and wipe that the store's lock is no cost. */
	private static final int CLASSES = ChunkSizes.classOf(256 * 1024, 1) + 1;

	private static final int DEPTH = 4;

	private static final int CLOSED = 0;

	private static final int FIRST_CLASS = 1;

	private static final int SIZE = 0;

	private static final int HITS = 1;

	private static final int ADDRESSES = 2;

	private static final int WORDS_PER_CLASS = ADDRESSES + DEPTH;

	private final Stripe[] stripes = new Stripe[Stripe.COUNT];

	ChunkCache() {
		Arrays.setAll(this.stripes, (index) -> new Stripe(slot(CLASSES)));
	}

	private static int slot(int sizeClass) {
		return FIRST_CLASS + sizeClass * WORDS_PER_CLASS;
	}

	/** Returns a chunk's address, or 0. */
	long take(int sizeClass) {
		Stripe stripe = lockFor(sizeClass);
		if (stripe == null) {
			return 0;
		}
		int slot = slot(sizeClass);
		int size = (int) stripe.get(slot + SIZE);
		long address = 0;
		if (size > 0) {
			address = stripe.get(slot + ADDRESSES + size - 1);
			stripe.set(slot + SIZE, size - 1L);
			stripe.add(slot + HITS, 1);
		}
		stripe.unlock();
		return address;
	}

	/** Keeps a wiped chunk if there is room, and tells whether it did. */
	boolean offer(int sizeClass, long address) {
		Stripe stripe = lockFor(sizeClass);
		if (stripe == null) {
			return false;
		}
		int slot = slot(sizeClass);
		int size = (int) stripe.get(slot + SIZE);
		boolean kept = size < DEPTH && stripe.get(CLOSED) == 0;
		if (kept) {
			stripe.set(slot + ADDRESSES + size, address);
			stripe.set(slot + SIZE, size + 1L);
		}
		stripe.unlock();
		return kept;
	}

	private @Nullable Stripe lockFor(int sizeClass) {
		if (sizeClass == ChunkSizes.UNPOOLED || sizeClass >= CLASSES) {
			return null;
		}
		Stripe stripe = this.stripes[Stripe.ofCurrentThread()];
		return stripe.tryLock() ? stripe : null;
	}

	/**
	 * Moves every chunk, and the count of hits, to the shelves. All stripes are locked
	 * together, so that there is an instant at which the cache is empty.
	 * @return the bytes moved
	 */
	long drainTo(ChunkShelf[] shelves, boolean close) {
		for (Stripe stripe : this.stripes) {
			stripe.lock();
		}
		try {
			long bytes = 0;
			for (Stripe stripe : this.stripes) {
				for (int sizeClass = 0; sizeClass < CLASSES; sizeClass++) {
					bytes += drain(stripe, slot(sizeClass), shelves[sizeClass]);
				}
				if (close) {
					stripe.set(CLOSED, 1);
				}
			}
			return bytes;
		}
		finally {
			for (Stripe stripe : this.stripes) {
				stripe.unlock();
			}
		}
	}

	private static long drain(Stripe stripe, int slot, ChunkShelf shelf) {
		int size = (int) stripe.get(slot + SIZE);
		for (int i = size - 1; i >= 0; i--) {
			shelf.put(stripe.get(slot + ADDRESSES + i));
			stripe.set(slot + SIZE, i);
		}
		shelf.addHits(stripe.get(slot + HITS));
		stripe.set(slot + HITS, 0);
		return size * shelf.chunkBytes;
	}

}
