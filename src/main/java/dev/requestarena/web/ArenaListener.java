package dev.requestarena.web;

/**
 * Hears of requests that used memory or were refused it. Every bean of this type is
 * called, from many threads at once and on the request's time, so it should be quick. An
 * exception from a listener is logged and affects nothing else.
 */
public interface ArenaListener {

	/**
	 * Called once for each request that allocated, reserved or was refused, after its
	 * memory has gone back.
	 * @param usage the request just before the release, with its peak as the bytes held
	 */
	default void released(ArenaUsage usage) {
	}

	/** Called at most once for a request, when a refusal ends it. */
	default void refused(ArenaRefusal refusal) {
	}

}
