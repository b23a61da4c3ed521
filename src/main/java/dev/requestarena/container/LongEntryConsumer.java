package dev.requestarena.container;

/**
 * Takes a map's entries without boxing. It is called on the thread that passed it, and
 * not after that call returns.
 */
@FunctionalInterface
public interface LongEntryConsumer {

	/** Takes one entry. */
	void accept(long key, long value);

}
