package dev.requestarena.guard.internal.core;

import dev.requestarena.memory.LimitException;
import dev.requestarena.web.internal.budget.BodyRefusal;

/**
 * Why a request is stopped.
 *
 * @param takenBytes what it had allocated, garbage included
 * @param heapBytes the heap after a collection, with the copies that were about to be
 * made
 * @param thresholdBytes the level at which the guard acted
 * @param alone whether it was the only large request
 */
public record Verdict(long takenBytes, long heapBytes, long thresholdBytes, boolean alone) {

	/** It is new each time, as an exception cannot be added to itself as suppressed. */
	LimitException refusal() {
		return BodyRefusal.stopped(this.takenBytes, this.heapBytes, this.thresholdBytes, this.alone);
	}

}
