package dev.requestarena.json.internal.document;

/** What becomes of an object's members that have one name. */
public enum Repeats {

	/** The last one counts. */
	REPLACED,

	/** They become one array, as the repeated elements of XML do. */
	GATHERED,

	/** They are an error. */
	REFUSED;

	/**
	 * Chooses as Jackson does for its trees.
	 * @param refused whether {@code FAIL_ON_READING_DUP_TREE_KEY} is on
	 * @param natural whether the parser has the capability {@code DUPLICATE_PROPERTIES}
	 */
	public static Repeats of(boolean refused, boolean natural) {
		return refused ? REFUSED : natural ? GATHERED : REPLACED;
	}

}
