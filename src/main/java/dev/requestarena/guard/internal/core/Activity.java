package dev.requestarena.guard.internal.core;

/** What a request is doing at a checkpoint. */
public enum Activity {

	BODY("reading its body", 64, true), PART("reading an uploaded part", 64, true),
	REPLY("reading the reply of another service", 64, true), OUTPUT("writing its response", 8, true),
	CALL("calling the database", 16 << 10, false), RESULT("receiving a query result", 8, false),
	ROWS("reading the rows of a query result", 2 << 10, false), VALIDATION("validating", 2 << 10, false),
	OWN_CHECK("calling HeapGuard.check()", Span.LOOK_BYTES, false);

	public final String description;

	/**
	 * A generous guess at the heap taken for each byte or event. It paces the looks at
	 * the heap, and bounds what is laid to a thread that has no allocation counter.
	 */
	final int weight;

	/** Whether the bytes may be gathering in one buffer. */
	final boolean gathers;

	Activity(String description, int weight, boolean gathers) {
		this.description = description;
		this.weight = weight;
		this.gathers = gathers;
	}

}
