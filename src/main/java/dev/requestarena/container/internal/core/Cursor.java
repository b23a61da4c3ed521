package dev.requestarena.container.internal.core;

/** One pass over a container's elements, with no checks of its own. */
public interface Cursor {

	boolean hasNext();

	/** Returns the next element's position, in the container's own terms. */
	long next();

	/** Erases the element that was returned last. */
	void remove();

	/**
	 * Passes the remaining elements, erasing them if told to, and returns their number.
	 */
	default int drain(boolean erase) {
		int count = 0;
		for (; hasNext(); count++) {
			next();
			if (erase) {
				remove();
			}
		}
		return count;
	}

}
