package dev.requestarena.guard.internal.core;

/** What the guard asks of the JVM. Sizes are in bytes. */
interface Heap {

	Collector collector();

	long max();

	/** Returns all that is in use, with the garbage of the young generation. */
	long used();

	/** Returns what has outlived a collection. Some of it may have died since. */
	long settled();

	/** Returns a number that changes with each collection. */
	long collections();

	/** Collects the whole heap, and returns what is left. */
	long collect();

}
