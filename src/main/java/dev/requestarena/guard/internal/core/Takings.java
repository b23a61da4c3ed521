package dev.requestarena.guard.internal.core;

/**
 * What one request may be holding on the heap, as far as its allocations tell. They fall
 * into stretches. One ends when the request sends output, or when the heap shows that it
 * was garbage, so a request that streams never has a long one. Thread-safe.
 */
final class Takings {

	/** A buffer may next be doubled, or be copied twice on its way to a string. */
	private static final int COPIES = 2;

	/**
	 * Allocation is taken for garbage if the heap has kept less than one part in this.
	 */
	private static final int GARBAGE_RATIO = 8;

	private long total;

	private long stretchStart;

	private long longestStretch;

	private boolean streams;

	/** Input that may lie in a buffer, from before and since the last collection. */
	private long buffered;

	private long newlyBuffered;

	/**
	 * How far the heap has been seen to grow in this stretch, which bounds the former.
	 */
	private long kept;

	/** What the input read so far is known to become. */
	private long expected;

	private long totalAtLastInput;

	private long totalAtCollection;

	/** How many collections have found that new input was made into garbage. */
	private int passedThrough;

	synchronized void allocated(long total) {
		this.total = Math.max(this.total, total);
	}

	synchronized void gathered(long bytes, long expected) {
		this.newlyBuffered += bytes;
		this.expected += expected;
		this.totalAtLastInput = this.total;
	}

	synchronized void endStretch() {
		this.longestStretch = mostHeld();
		this.stretchStart = this.total;
		this.streams = true;
		this.buffered = 0;
		this.kept = 0;
		this.passedThrough = 0;
		this.newlyBuffered = 0;
		this.expected = 0;
	}

	/** No collection has been seen so far, so all that was taken may have been kept. */
	synchronized void nowWatched() {
		this.kept = taken();
	}

	/**
	 * Learns from a collection.
	 * @param change how the settled heap has changed since the one before
	 * @param ofRequests the most of the heap that can belong to requests
	 */
	synchronized void collected(long change, long ofRequests, long maxHeap) {
		// A large fall tells nothing, as old garbage went at the same time.
		long growth = (change < -this.newlyBuffered / 4) ? this.newlyBuffered : change;
		this.kept = Math.clamp(this.kept + growth, 0, ofRequests);
		// A buffer that was allocated earlier also fills without growth, but makes no
		// garbage.
		if (Math.abs(change) < this.newlyBuffered / 4 && this.total - this.totalAtCollection >= this.newlyBuffered) {
			this.passedThrough = Math.min(this.passedThrough + 1, 4);
		}
		else if (change > this.newlyBuffered / 2) {
			this.passedThrough /= 2;
		}
		this.totalAtCollection = this.total;
		this.buffered += this.newlyBuffered;
		this.newlyBuffered = 0;
		if (taken() > Math.max(maxHeap, GARBAGE_RATIO * ofRequests)) {
			this.stretchStart = this.total;
			this.streams = true;
		}
	}

	synchronized long total() {
		return this.total;
	}

	/** Returns the allocation of the current stretch. */
	synchronized long taken() {
		return this.total - this.stretchStart;
	}

	/** Returns the longest stretch, all of which a request may hold while it writes. */
	synchronized long mostHeld() {
		return Math.max(this.longestStretch, taken());
	}

	/** One that streams is allowed the garbage of its start, such as loading classes. */
	synchronized boolean holdsLittle(long small) {
		return mostHeld() < (this.streams ? GARBAGE_RATIO * small : small);
	}

	/** Returns what the request may allocate at one go, before its next checkpoint. */
	synchronized long threat() {
		// Once may be chance, with as much old garbage gone as new data come.
		long copies = (this.passedThrough >= 2) ? 0
				: COPIES * Math.min(Math.min(this.buffered, this.kept) + this.newlyBuffered, taken());
		return Math.max(0, copies + this.expected - (this.total - this.totalAtLastInput));
	}

	/** Returns the size by which a request is small or large. */
	synchronized long size() {
		return taken() + this.expected;
	}

	/**
	 * Returns its rank. One that streams has shown that it lets go, and the more it has
	 * let go the later it comes.
	 */
	synchronized double blame() {
		return this.streams ? size() / 4.0 * size() / Math.max(this.total, size()) : (double) size();
	}

}
