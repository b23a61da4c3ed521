package dev.requestarena.web.internal.budget;

import java.time.Duration;

import org.jspecify.annotations.Nullable;

/**
 * How far a request's body has come from the client. One thread at a time reads the body,
 * and any may look here.
 */
public final class BodyProgress {

	/**
	 * So many looks, a tenth of a second apart, make the second by which a client is
	 * judged.
	 */
	private static final int LOOKS = 10;

	/** A client that is waited for at this many of them is what holds its request up. */
	private static final int MOSTLY = 8;

	/** What a body of unknown length is taken to have, for judging its pace. */
	private static final long USUAL_BYTES = 4 * 1024 * 1024;

	private final long declaredBytes;

	private volatile long maxBytes;

	private volatile long bytes;

	private volatile boolean finished;

	private volatile boolean awaited;

	private long looks;

	/** A bit for each of the last looks, set if the client was waited for. */
	private int waits;

	/** What had come at each of them, as a ring. Most requests are never looked at. */
	private long @Nullable [] bytesAtLook;

	/**
	 * Starts following a body.
	 * @param declaredBytes its length, or -1 if that is not known
	 */
	public BodyProgress(long declaredBytes, long maxBytes) {
		this.declaredBytes = declaredBytes;
		this.maxBytes = maxBytes;
	}

	/** Returns the length of the body, or -1 while that is not known. */
	public long length() {
		return (this.declaredBytes < 0 && this.finished) ? this.bytes : this.declaredBytes;
	}

	public boolean isFinished() {
		return this.finished || this.declaredBytes == 0;
	}

	public long maxBytes() {
		return this.maxBytes;
	}

	public boolean isCapped() {
		return this.maxBytes != BodyLimits.NONE;
	}

	/**
	 * Sets the longest body to take, and refuses this one if it is known to be longer.
	 */
	public void capAt(long most) {
		this.maxBytes = most;
		check();
	}

	public void check() {
		long length = Math.max(this.declaredBytes, this.bytes);
		if (length > this.maxBytes) {
			throw BodyRefusal.tooLong(length, this.maxBytes);
		}
	}

	/** Says that the server wants more of the body than has come. */
	public void await() {
		this.awaited = true;
	}

	/** Counts what a read returned, which is negative at the end. */
	public void count(long count) {
		long total = this.bytes + Math.max(count, 0);
		this.bytes = total;
		this.awaited = false;
		if (count < 0 || total == this.declaredBytes) {
			this.finished = true;
		}
		if (total > this.maxBytes) {
			check();
		}
	}

	/** Counts what the server has read for itself. */
	public void hasAtLeast(long length) {
		this.bytes = Math.max(length, this.bytes);
	}

	/**
	 * Takes one look, and tells whether the client is keeping the server waiting, and has
	 * for the last second, at a pace that would not finish the body in time. One thread
	 * calls it.
	 */
	public boolean isStalled(Duration allowed) {
		if (this.bytesAtLook == null) {
			this.bytesAtLook = new long[LOOKS];
		}
		int slot = (int) (this.looks++ % LOOKS);
		long now = this.bytes;
		double pace = (double) (now - this.bytesAtLook[slot]) * Math.max(allowed.toSeconds(), 1);
		this.bytesAtLook[slot] = now;
		boolean waiting = this.awaited && !isFinished();
		this.waits = ((this.waits << 1) | (waiting ? 1 : 0)) & ((1 << LOOKS) - 1);
		return waiting && this.looks > LOOKS && Integer.bitCount(this.waits) >= MOSTLY
				&& pace < (double) ((this.declaredBytes >= 0) ? this.declaredBytes : USUAL_BYTES);
	}

}
