package dev.requestarena.memory.internal.lifetime;

/**
 * Whoever hands out a {@link Lifetime}'s blocks. Each block keeps it reachable, so it is
 * collected only when none can be used any more.
 */
public interface BlockOwner {

	/**
	 * Ends all use of the blocks without closing their scope, which pauses every thread.
	 * @return whether that was possible
	 */
	default boolean tryRevoke() {
		return false;
	}

	/** Tells whether it is kept until its blocks have ended, so that they need not. */
	default boolean isKept() {
		return false;
	}

}
