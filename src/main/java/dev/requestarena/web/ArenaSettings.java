package dev.requestarena.web;

import java.time.Duration;

/**
 * The {@code arena.*} properties once defaults are resolved and contradictions ruled out.
 * Immutable. Auto-configuration builds it; applications set the properties instead.
 *
 * @param limitBytes budget of a request whose handler names none
 * @param initialBytes size of a request's first chunk
 * @param totalLimitDerived whether the total limit was worked out and not set, so that a
 * handler's larger limit is cut down and not rejected
 * @param responseHeader whether to send {@code Arena-Used-Bytes}
 * @param idleTimeout how long the pool keeps an idle chunk
 * @param taskGrace how long an arena waits for a decorated task to start
 * @param admission how requests queue for their reservations
 */
public record ArenaSettings(long limitBytes, long initialBytes, boolean totalLimitDerived, boolean responseHeader,
		Duration idleTimeout, Duration taskGrace, Admission admission) {

	/**
	 * The {@code arena.admission.*} properties.
	 *
	 * @param capacityBytes the most that admitted requests may have between them
	 * @param maxWait how long a request may queue
	 * @param maxQueued how many requests may queue
	 * @param uploadTimeout how long a reservation waits for the body
	 * @param unknownLengthBytes the reservation of a body of unknown length
	 * @param compressionRatio how much an encoded body is taken to expand
	 */
	public record Admission(long capacityBytes, Duration maxWait, int maxQueued, Duration uploadTimeout,
			long unknownLengthBytes, double compressionRatio) {
	}

}
