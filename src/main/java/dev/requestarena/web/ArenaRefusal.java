package dev.requestarena.web;

/**
 * A request that failed for want of memory. Immutable.
 *
 * @param kind which limit refused it
 * @param requestedBytes size of the allocation or reservation that was refused
 * @param usage the request at that moment
 */
public record ArenaRefusal(Kind kind, long requestedBytes, ArenaUsage usage) {

	/** The limit that refused a request. */
	public enum Kind {

		/** The request's own limit: status 413. */
		OVER_LIMIT,

		/** The total limit, met while allocating or queueing: status 503. */
		POOL_FULL

	}

}
