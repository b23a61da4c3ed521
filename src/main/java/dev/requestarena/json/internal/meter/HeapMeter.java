package dev.requestarena.json.internal.meter;

import org.jspecify.annotations.Nullable;

/**
 * Counts the bytes of one thread's input that are on the heap, as far as can be told.
 * Whoever supplies the input adds what is read, and enforces any limit. Whoever moves a
 * value into an allocator's memory rewinds the count to where that began. Jackson stands
 * between the two, so they meet in a thread-local.
 */
public final class HeapMeter {

	/** The parser keeps each new name. Those up to this length are taken to be few. */
	private static final int SHORT_NAME = 256;

	private static final ThreadLocal<HeapMeter> METERS = ThreadLocal.withInitial(HeapMeter::new);

	private long pending;

	/** What no rewinding takes off. */
	private long kept;

	/** All that has been read. */
	private long read;

	private boolean marked;

	private @Nullable Input unclaimed;

	private HeapMeter() {
	}

	public static HeapMeter ofThisThread() {
		return METERS.get();
	}

	/** Starts to count an input. */
	public void reset(Input input) {
		this.unclaimed = input;
		this.read = 0;
		this.pending = 0;
		this.kept = 0;
		this.marked = false;
	}

	/** Returns the input that is about to be parsed, if any, to its first reader only. */
	public @Nullable Input claimInput() {
		Input input = this.unclaimed;
		this.unclaimed = null;
		return (input != null && input.isCurrent()) ? input : null;
	}

	/** Counts bytes that have been read, and returns the count. */
	public long add(long bytes) {
		this.read += bytes;
		this.pending += bytes;
		return this.pending + this.kept;
	}

	/** Counts objects as so many bytes of input. */
	public void charge(long bytes) {
		this.pending += bytes;
	}

	public long pending() {
		return this.pending;
	}

	long readBytes() {
		return this.read;
	}

	/** Returns what to rewind to, for a value that begins now. */
	public long mark() {
		this.marked = true;
		return this.pending;
	}

	public boolean wasMarked() {
		return this.marked;
	}

	public void rewind(long mark) {
		this.pending = mark;
	}

	public void keepName(String name) {
		this.kept += (name.length() > SHORT_NAME) ? name.length() : 0;
	}

	/** Whoever supplies the input. */
	public interface Input {

		/** Tells whether the thread still works for the request that it belongs to. */
		boolean isCurrent();

		/** Returns how many of its bytes may be on the heap. */
		long limit();

		/** Adds bytes to the meter, and throws if that makes too many. */
		void count(int bytes);

	}

}
