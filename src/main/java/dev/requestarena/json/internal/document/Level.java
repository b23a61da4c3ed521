package dev.requestarena.json.internal.document;

import org.jspecify.annotations.Nullable;

/**
 * One depth of a document that is being written. It serves each array or object there in
 * turn.
 */
final class Level {

	final @Nullable Level outer;

	/** The numbered names that an object has had. */
	private final long[] seen = new long[Names.MOST / Long.SIZE];

	private @Nullable Level inner;

	int start;

	int children;

	boolean object;

	/** Whether it has had a name with no number. */
	boolean spelled;

	boolean mayRepeat;

	Level(@Nullable Level outer) {
		this.outer = outer;
	}

	/** Returns the next depth, which has seen no name. */
	Level descend(Names names) {
		if (this.inner == null) {
			this.inner = new Level(this);
		}
		for (int word = 0; word * Long.SIZE < names.count(); word++) {
			this.inner.seen[word] = 0;
		}
		return this.inner;
	}

	/** Takes note of a name, and tells whether it had been seen. */
	boolean repeats(int number) {
		long before = this.seen[number >>> 6];
		this.seen[number >>> 6] = before | (1L << number);
		return (before & (1L << number)) != 0;
	}

}
