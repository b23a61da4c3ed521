package dev.requestarena.service.table;

import java.util.List;
import java.util.stream.Stream;

/**
 * What to group by, and what to work out for each group. Immutable.
 *
 * @param by the key columns; with none, the file is one group
 * @param measures the reply's columns after {@code count}
 * @param order columns of the reply to sort it by
 * @param limit how many groups to return, or {@link Sorting#ALL_ROWS}
 */
public record Aggregation(List<String> by, List<Measure> measures, List<SortKey> order, long limit) {

	/** Returns the names of the reply's columns. */
	List<String> replyNames() {
		return Stream
			.of(this.by.stream(), Stream.of("count"),
					this.measures.stream().map((measure) -> measure.column() + "_" + measure.operation().label()))
			.flatMap((names) -> names)
			.toList();
	}

	public Aggregation {
		order = List.copyOf(order);
		by = by.stream().distinct().toList();
		measures = measures.stream().distinct().toList();
	}

	/** Counts the rows of each group. */
	public static Aggregation groupBy(String... columns) {
		return new Aggregation(List.of(columns), List.of(), List.of(), Sorting.ALL_ROWS);
	}

	public Aggregation with(Operation operation, String column) {
		return new Aggregation(this.by,
				Stream.concat(this.measures.stream(), Stream.of(new Measure(operation, column))).toList(), this.order,
				this.limit);
	}

	List<String> columns() {
		return Stream.concat(this.by.stream(), this.measures.stream().map(Measure::column)).toList();
	}

	/** An operation on a column. */
	public record Measure(Operation operation, String column) {
	}

}
