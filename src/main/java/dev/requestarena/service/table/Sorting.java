package dev.requestarena.service.table;

import java.util.List;
import java.util.stream.Stream;

import dev.requestarena.service.csv.TableException;

/**
 * What to sort by. Immutable.
 *
 * @param keys the most significant first
 * @param limit how many rows to return, or {@link #ALL_ROWS}
 */
public record Sorting(List<SortKey> keys, long limit) {

	public static final long ALL_ROWS = Long.MAX_VALUE;

	public Sorting {
		keys = List.copyOf(keys);
		if (keys.isEmpty()) {
			throw TableException.badParameter("Name a column to sort by, such as by=amount or by=amount:num:desc.");
		}
		if (limit < 0) {
			throw TableException.badParameter("The limit must not be negative, but is " + limit + ".");
		}
	}

	/** Sorts every row, by keys as {@link SortKey#parse} reads them. */
	public static Sorting by(String... keys) {
		return new Sorting(Stream.of(keys).map(SortKey::parse).toList(), ALL_ROWS);
	}

	public Sorting first(long rows) {
		return new Sorting(this.keys, rows);
	}

	List<String> columns() {
		return this.keys.stream().map(SortKey::column).toList();
	}

	/** Tells whether a row can be dropped before the end of the file is known. */
	public boolean isBounded() {
		return this.limit != ALL_ROWS && this.keys.stream().noneMatch((key) -> key.type() == SortKey.Type.DETECT);
	}

}
