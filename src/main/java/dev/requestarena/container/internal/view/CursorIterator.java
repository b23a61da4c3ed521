package dev.requestarena.container.internal.view;

import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.LongFunction;

import dev.requestarena.container.internal.core.Contents;
import dev.requestarena.container.internal.core.Cursor;

/**
 * Makes a fail-fast iterator of a cursor.
 */
final class CursorIterator<E> implements Iterator<E> {

	private final Contents contents;

	private final Cursor cursor;

	private final LongFunction<E> reader;

	private int version;

	private boolean removable;

	CursorIterator(Contents contents, Cursor cursor, LongFunction<E> reader) {
		this.contents = contents;
		this.cursor = cursor;
		this.reader = reader;
		this.version = contents.version;
	}

	/** After a change behind its back it says yes, so that {@link #next()} reports it. */
	@Override
	public boolean hasNext() {
		this.contents.check();
		return this.contents.orFinish(this.contents.version != this.version || this.cursor.hasNext());
	}

	@Override
	public E next() {
		this.contents.enter(this.version);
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
		this.contents.enter(this.version);
		this.cursor.remove();
		this.removable = false;
		this.version = this.contents.version;
	}

}
