package dev.requestarena.container;

import java.util.Collection;
import java.util.Iterator;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.LongConsumer;
import java.util.function.LongFunction;

import org.jspecify.annotations.Nullable;

/**
 * The entries that a view shows: here all of a table, and in subclasses a part.
 */
class Range<K, V> {

	final TableBody<K, V> body;

	Range(TableBody<K, V> body) {
		this.body = body;
	}

	boolean isWhole() {
		return true;
	}

	boolean includes(Object key) {
		return true;
	}

	/** Enters the body and starts a pass. */
	Cursor cursor() {
		return this.body.cursor();
	}

	/** Enters the body, and returns the key's first entry, or 0. */
	final long find(@Nullable Object key) {
		return (key != null && includes(key)) ? this.body.find(key, Datum.OBJECT) : none();
	}

	/** Enters the body, and erases the key's entries. */
	final int erase(@Nullable Object key) {
		return (key != null && includes(key)) ? this.body.erase(key, Datum.OBJECT) : none();
	}

	private int none() {
		this.body.enter();
		return 0;
	}

	/** Returns a key that may be added. */
	final Object admit(K key) {
		if (!includes(Datum.nonNull(key))) {
			throw new IllegalArgumentException("The key " + key + " is outside this view's range");
		}
		return key;
	}

	final int size() {
		if (isWhole()) {
			return this.body.count();
		}
		int count = 0;
		for (Cursor cursor = cursor(); cursor.hasNext(); cursor.next()) {
			count++;
		}
		return count;
	}

	final boolean isEmpty() {
		return isWhole() ? size() == 0 : !cursor().hasNext();
	}

	final void clear() {
		if (isWhole()) {
			this.body.clear();
			return;
		}
		for (Cursor cursor = cursor(); cursor.hasNext();) {
			cursor.next();
			cursor.remove();
		}
	}

	/** Finds the first entry with this key and value, and erases it if told to. */
	final boolean seek(@Nullable Object key, @Nullable Object value, boolean erase) {
		return (key != null && includes(key)) ? seek(this.body.cursor(key, Datum.OBJECT), value, erase) : none() > 0;
	}

	final boolean seek(Cursor cursor, @Nullable Object value, boolean erase) {
		while (cursor.hasNext()) {
			if (this.body.valueMatches(cursor.next(), value)) {
				if (erase) {
					cursor.remove();
				}
				return true;
			}
		}
		return false;
	}

	final void forEach(LongConsumer action) {
		forEach(cursor(), action);
	}

	/**
	 * Passes a cursor's entries to an action, and fails fast if that changes the table.
	 */
	final void forEach(Cursor cursor, LongConsumer action) {
		int version = this.body.version;
		while (cursor.hasNext()) {
			action.accept(cursor.next());
			this.body.enter(version);
		}
	}

	final <E> Iterator<E> iterator(LongFunction<E> reader) {
		return new CursorIterator<>(this.body, cursor(), reader);
	}

	final <E> Spliterator<E> spliterator(Collection<E> view, int characteristics) {
		return Spliterators.spliterator(view,
				characteristics | Spliterator.NONNULL | (this.body.isOrdered() ? Spliterator.ORDERED : 0));
	}

}
