package dev.requestarena.container.internal.view;

import java.util.Collection;
import java.util.Iterator;
import java.util.Spliterator;
import java.util.function.LongConsumer;
import java.util.function.LongFunction;

import org.jspecify.annotations.Nullable;

import dev.requestarena.container.internal.core.Cursor;
import dev.requestarena.container.internal.core.ElementAccess;
import dev.requestarena.container.internal.core.Unboxed;
import dev.requestarena.container.internal.table.Table;

/**
 * The entries that a view shows: here all of a table, and in subclasses a part.
 */
public class Range<K, V> {

	final Table<K, V> contents;

	public Range(Table<K, V> contents) {
		this.contents = contents;
	}

	boolean isWhole() {
		return true;
	}

	boolean includes(Object key) {
		return true;
	}

	/** Enters the contents and starts a pass. */
	Cursor cursor() {
		return this.contents.cursor();
	}

	/** Enters the contents, and returns the key's first entry, or 0. */
	final long find(@Nullable Object key) {
		return (key != null && includes(key)) ? this.contents.find(key, Unboxed.OBJECT) : none();
	}

	/** Enters the contents, and erases the key's entries. */
	final int erase(@Nullable Object key) {
		return (key != null && includes(key)) ? this.contents.erase(key, Unboxed.OBJECT) : none();
	}

	private int none() {
		this.contents.enter();
		return 0;
	}

	/** Returns a key that may be added. */
	final Object admit(K key) {
		if (!includes(ElementAccess.nonNull(key))) {
			throw new IllegalArgumentException("The key " + key + " is outside this view's range");
		}
		return key;
	}

	final int size() {
		return isWhole() ? this.contents.count() : cursor().drain(false);
	}

	final boolean isEmpty() {
		return isWhole() ? size() == 0 : !cursor().hasNext();
	}

	final void clear() {
		if (isWhole()) {
			this.contents.clear();
		}
		else {
			cursor().drain(true);
		}
	}

	/** Finds the first entry with this key and value, and erases it if told to. */
	final boolean seek(@Nullable Object key, @Nullable Object value, boolean erase) {
		return (key != null && includes(key)) ? seek(this.contents.cursor(key, Unboxed.OBJECT), value, erase)
				: none() > 0;
	}

	final boolean seek(Cursor cursor, @Nullable Object value, boolean erase) {
		while (cursor.hasNext()) {
			if (this.contents.valueMatches(cursor.next(), value)) {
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
		int version = this.contents.version;
		while (cursor.hasNext()) {
			action.accept(cursor.next());
			this.contents.enter(version);
		}
	}

	final <E> Iterator<E> iterator(LongFunction<E> reader) {
		return new CursorIterator<>(this.contents, cursor(), reader);
	}

	final <E> Spliterator<E> spliterator(Collection<E> view, int characteristics) {
		return Unsplit.of(this.contents, view,
				characteristics | Spliterator.NONNULL | (this.contents.isOrdered() ? Spliterator.ORDERED : 0));
	}

}
