package dev.requestarena.service.table;

import java.util.List;
import java.util.stream.Stream;

/**
 * What to group by, and what to work out for each group. Immutable.
 *
 * @param by the key columns; with none, the file is one group
 * @param measures the reply's columns after {@code count}
 */
public record Aggregation(List<String> by, List<Measure> measures) {

	public Aggregation {
		by = by.stream().distinct().toList();
		measures = measures.stream().distinct().toList();
	}

	/** Counts the rows of each group. */
	public static Aggregation groupBy(String... columns) {
		return new Aggregation(List.of(columns), List.of());
	}

	public Aggregation with(Operation operation, String column) {
		return new Aggregation(this.by,
				Stream.concat(this.measures.stream(), Stream.of(new Measure(operation, column))).toList());
	}

	List<String> columns() {
		return Stream.concat(this.by.stream(), this.measures.stream().map(Measure::column)).toList();
	}

	/** An operation on a column. */
	public record Measure(Operation operation, String column) {
	}

}
