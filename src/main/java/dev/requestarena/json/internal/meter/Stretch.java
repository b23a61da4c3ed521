package dev.requestarena.json.internal.meter;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;

/** A part of the input that does not stay on the heap, from where a parser is now. */
public final class Stretch {

	/** The most that a parser has read beyond its token. */
	private static final int READ_AHEAD = 8192;

	private final HeapMeter meter;

	private final @Nullable JsonParser parser;

	private final long mark;

	private final long readBefore;

	private final long start;

	public Stretch(HeapMeter meter, @Nullable JsonParser parser) {
		this.meter = meter;
		this.parser = parser;
		this.mark = meter.pending();
		this.readBefore = meter.readBytes();
		this.start = (this.readBefore > 0) ? offset() : -1;
	}

	private long offset() {
		return (this.parser != null) ? this.parser.currentLocation().getByteOffset() : -1;
	}

	/** Takes all that has been read since the start off the count. */
	public void rewind() {
		this.meter.rewind(this.mark);
	}

	/**
	 * Takes off only what the parser has passed. What it has read ahead may be bound for
	 * the heap, and a client could otherwise put all of that behind such stretches.
	 */
	public void end() {
		long passed = (this.start >= 0) ? offset() - this.start : -1;
		long ahead = (passed >= 0) ? this.meter.readBytes() - this.readBefore - passed : 0;
		this.meter.rewind(this.mark + Math.clamp(ahead, -READ_AHEAD, READ_AHEAD));
	}

}
