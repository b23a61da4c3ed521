package dev.requestarena.handle;

import java.util.Comparator;

/**
 * What shared and weak pointers have in common: the owner that they stand for. Any thread
 * may ask, at any time.
 */
public sealed interface SharedHandle permits SharedPtr, WeakPtr {

	/**
	 * Orders handles by owner, whatever they point to: C++'s {@code owner_less}. A weak
	 * pointer keeps its place after it has expired.
	 */
	Comparator<SharedHandle> OWNER_ORDER = Comparator.comparingLong(SharedHandle::ownerId);

	/**
	 * Returns a number that is the same for all handles and aliases of one value, and 0
	 * for an empty handle. It serves as {@code owner_hash} and {@code owner_equal}.
	 */
	long ownerId();

	/** Counts the shared pointers that own the value. */
	long useCount();

}
