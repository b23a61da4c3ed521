package dev.requestarena.web;

import java.util.List;

/**
 * A snapshot of the admission queue. Immutable.
 *
 * @param capacityBytes the part of the total limit that admitted requests may take
 * @param grantedBytes the part of the capacity that they have now
 * @param maxQueued how many requests may wait at once
 * @param queue the waiting requests, first in line first
 * @param admitted requests that got their reservation
 * @param timedOut requests refused after waiting
 * @param turnedAway requests refused because the queue was full
 * @param lapsed reservations taken back from slow uploads
 */
public record AdmissionStatistics(long capacityBytes, long grantedBytes, int maxQueued, List<ArenaUsage> queue,
		long admitted, long timedOut, long turnedAway, long lapsed) {

	public AdmissionStatistics {
		queue = List.copyOf(queue);
	}

}
