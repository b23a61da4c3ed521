package dev.requestarena.guard.internal.core;

/** Hears of each request under guard, on that request's time and from many threads. */
public interface GuardListener {

	/**
	 * Called when any request has ended.
	 * @param allocatedBytes the heap that it allocated, garbage included; a guess on
	 * virtual threads
	 */
	default void ended(String method, String route, long allocatedBytes) {
	}

	/** Called at most once for a request, at the checkpoint that stops it. */
	default void stopped(String method, String route, Verdict verdict, Activity activity) {
	}

}
