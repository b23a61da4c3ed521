package dev.requestarena.json.internal.meter;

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

	private boolean marked;

	private HeapMeter() {
	}

	public static HeapMeter ofThisThread() {
		return METERS.get();
	}

	public void reset() {
		this.pending = 0;
		this.kept = 0;
		this.marked = false;
	}

	/** Counts bytes that have been read, and returns the count. */
	public long add(long bytes) {
		this.pending += bytes;
		return this.pending + this.kept;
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

}
