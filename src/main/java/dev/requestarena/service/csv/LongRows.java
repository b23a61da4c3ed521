package dev.requestarena.service.csv;

import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * Keeps files with very long rows from exhausting the heap together. A row is worked on
 * in heap buffers, so a reader takes a turn here before it outgrows its usual one.
 * Thread-safe, and shared by all of a service's readers.
 */
public final class LongRows {

	/** The read buffer, and the copies that a sort makes of a row and its keys. */
	private static final int COPIES_OF_A_ROW = 8;

	private final Semaphore turns;

	private final Duration maxWait;

	/** Gives long rows a third of the heap. */
	public LongRows(CsvLimits limits) {
		this(Math.clamp(Runtime.getRuntime().maxMemory() / 3 / COPIES_OF_A_ROW / limits.rowBytes(), 1, 1 << 20),
				Duration.ofSeconds(10));
	}

	LongRows(int turns, Duration maxWait) {
		this.turns = new Semaphore(turns, true);
		this.maxWait = maxWait;
	}

	void enter() {
		try {
			if (this.turns.tryAcquire(this.maxWait.toNanos(), TimeUnit.NANOSECONDS)) {
				return;
			}
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
		}
		throw new TableException(TableException.Kind.BUSY,
				"Too many files with very long rows are being read at once. Try again shortly.");
	}

	void leave() {
		this.turns.release();
	}

}
