package dev.requestarena.web;

import java.time.Duration;

/**
 * One request's use of memory at one moment. Immutable, and free of any text that the
 * client chose.
 *
 * @param method a standard HTTP method, or {@code OTHER}
 * @param route the handler's route template, or {@link #UNKNOWN_ROUTE}
 * @param age time since the request arrived
 * @param usedBytes bytes that the application asked for
 * @param heldBytes bytes of the chunks behind them, which is what the limit counts
 * @param limitBytes the request's budget
 * @param reservedBytes the reservation that it was granted or is waiting for
 */
public record ArenaUsage(String method, String route, Duration age, long usedBytes, long heldBytes, long limitBytes,
		long reservedBytes) {

	/** The route of a request that no route template has matched. */
	public static final String UNKNOWN_ROUTE = "UNKNOWN";

}
