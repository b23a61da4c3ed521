package dev.requestarena.json.internal.binding;

/**
 * The ids of {@code @JsonIdentityInfo} that one read has met before their objects, in
 * that order.
 */
public interface ObjectIds {

	int idCount();

	/** Tells whether a reference waits for one of the ids after so many. */
	boolean isAnyAwaited(int after);

}
