package dev.requestarena.jdbc;

import org.jspecify.annotations.Nullable;

import dev.requestarena.container.PmrVector;
import dev.requestarena.container.internal.view.Views;

/** The rows that one query has given so far. */
final class Rows<T> {

	private final PmrVector<T> vector;

	private int count;

	Rows(PmrVector<T> vector) {
		this.vector = vector;
	}

	void add(@Nullable T row) {
		if (row == null) {
			throw new IllegalArgumentException("Row " + (this.count + 1L) + " of the result is null, which no "
					+ "container holds. Leave it out in the query, or read the column into a record.");
		}
		this.vector.add(row);
		this.count++;
	}

	int count() {
		return this.count;
	}

	long heldBytes() {
		return Views.contentsOf(this.vector).store.heldBytes();
	}

}
