package dev.requestarena.container;

import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.LongFunction;

/**
 * Makes a fail-fast iterator of a cursor.
 */
final class CursorIterator<E> implements Iterator<E> {

	private final Body body;

	private final Cursor cursor;

	private final LongFunction<E> reader;

	private int version;

	private boolean removable;

	CursorIterator(Body body, Cursor cursor, LongFunction<E> reader) {
		this.body = body;
		this.cursor = cursor;
		this.reader = reader;
		this.version = body.version;
	}

	/** After a change behind its back it says yes, so that {@link #next()} reports it. */
	@Override
	public boolean hasNext() {
		this.body.enter();
		return this.body.version != this.version || this.cursor.hasNext();
	}

	@Override
	public E next() {
		this.body.enter(this.version);
		if (!this.cursor.hasNext()) {
			throw new NoSuchElementException();
		}
		this.removable = true;
		return this.reader.apply(this.cursor.next());
	}

	@Override
	public void remove() {
		if (!this.removable) {
			throw new IllegalStateException("Call next() before each remove()");
		}
		this.body.enter(this.version);
		this.cursor.remove();
		this.removable = false;
		this.version = this.body.version;
	}

}
