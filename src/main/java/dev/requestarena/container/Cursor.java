package dev.requestarena.container;

/**
 * One pass over a body's elements, with no checks of its own.
 */
interface Cursor {

	boolean hasNext();

	/** Returns the next element's position, in the body's own terms. */
	long next();

	/** Erases the element that was returned last. */
	void remove();

}
