package dev.requestarena.service.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

import org.jspecify.annotations.Nullable;

import dev.requestarena.container.FlatKeyTable;
import dev.requestarena.service.csv.CsvOptions;
import dev.requestarena.service.csv.CsvReader;
import dev.requestarena.service.csv.Header;
import dev.requestarena.service.csv.Rows;
import dev.requestarena.service.number.CommaHints;
import dev.requestarena.service.number.Decimal;
import dev.requestarena.service.number.NumberColumn;
import dev.requestarena.service.reply.TableWriter;
import dev.requestarena.service.table.Aggregation.Measure;

/**
 * One aggregation. Each batch of rows is numbered by group, and then goes column by
 * column into fields that lie beside the groups' keys.
 */
final class Aggregator {

	private static final int COUNT_FIELD = 0;

	private final Aggregation aggregation;

	private final CsvReader reader;

	private final int[] keyColumns;

	private final FlatKeyTable groups;

	private final int[] counts = new int[Totals.FEW_KEYS];

	private final @Nullable TotalRow totalRow;

	/** For each measure, where its results are. */
	private final ColumnSummary[] sources;

	private final Scratch key = new Scratch();

	private final Decimal count = new Decimal();

	private final KeyBatch keys = new KeyBatch();

	private final Map<Source, ColumnSummary> summaries = new LinkedHashMap<>();

	private final List<NumberSummary> numeric = new ArrayList<>();

	Aggregator(Aggregation aggregation, CsvReader reader, TableOptions options, Workspace space) {
		Header header = reader.header();
		this.totalRow = (options.csv().footer() == CsvOptions.NOT_GIVEN) ? new TotalRow() : null;
		this.aggregation = aggregation;
		this.reader = reader;
		this.keyColumns = aggregation.by().stream().mapToInt(header::indexOf).toArray();
		Map<Source, Set<Operation>> wanted = new LinkedHashMap<>();
		for (Measure measure : aggregation.measures()) {
			wanted.computeIfAbsent(sourceOf(measure), (source) -> EnumSet.noneOf(Operation.class))
				.add(measure.operation());
		}
		this.groups = space.keyTable(1 + wanted.values().stream().mapToInt(Aggregator::fieldsFor).sum());
		int field = COUNT_FIELD + 1;
		for (Map.Entry<Source, Set<Operation>> entry : wanted.entrySet()) {
			int column = entry.getKey().column();
			if (entry.getKey().numeric()) {
				this.numeric.add(new NumberSummary(column, header.names().get(column), options, entry.getValue(),
						this.groups, field, space));
				this.summaries.put(entry.getKey(), this.numeric.getLast());
			}
			else {
				this.summaries.put(entry.getKey(), new DistinctSummary(column, this.groups, field, this.keys, space));
			}
			field += fieldsFor(entry.getValue());
		}
		this.sources = aggregation.measures()
			.stream()
			.map((measure) -> Objects.requireNonNull(this.summaries.get(sourceOf(measure))))
			.toArray(ColumnSummary[]::new);
	}

	private Source sourceOf(Measure measure) {
		return new Source(this.reader.header().indexOf(measure.column()), measure.operation() != Operation.DISTINCT);
	}

	private static int fieldsFor(Set<Operation> operations) {
		return operations.contains(Operation.DISTINCT) ? 1 : Totals.fieldsFor(operations);
	}

	void read() throws IOException {
		Rows rows = this.reader.rows();
		int[] groupOfRow = new int[Rows.MAX];
		ColumnSummary[] columns = this.summaries.values().toArray(ColumnSummary[]::new);
		if (this.keyColumns.length == 0) {
			this.groups.add(new byte[0], 0, 0);
		}
		List<NumberColumn> numbers = this.numeric.stream().map((each) -> each.numbers).toList();
		CommaHints commas = new CommaHints(this.reader.delimiter());
		while (this.reader.next()) {
			if (this.keyColumns.length > 0) {
				this.keys.number(rows, this.keyColumns, this.groups, groupOfRow);
			}
			count(groupOfRow, rows.count());
			for (ColumnSummary column : columns) {
				column.add(rows, groupOfRow);
			}
			commas.observe(rows, numbers);
			if (this.totalRow != null) {
				this.totalRow.observe(rows);
			}
		}
		NumberColumn.settle(numbers, commas.areFound());
		if (this.totalRow != null) {
			this.totalRow.check(this.numeric);
		}
		this.numeric.forEach(NumberSummary::addPostponed);
		this.numeric.forEach((column) -> column.settleDates(size()));
	}

	private void count(int[] groupOfRow, int rows) {
		if (!Totals.areFew(this.groups.size(), rows)) {
			for (int row = 0; row < rows; row++) {
				this.groups.getAndAdd(groupOfRow[row], COUNT_FIELD, 1);
			}
			return;
		}
		for (int row = 0; row < rows; row++) {
			this.counts[groupOfRow[row]]++;
		}
		for (int group = 0; group < this.groups.size(); group++) {
			this.groups.getAndAdd(group, COUNT_FIELD, this.counts[group]);
			this.counts[group] = 0;
		}
	}

	int size() {
		return this.groups.size();
	}

	void writeRow(int group, TableWriter writer) throws IOException {
		writeKeys(group, 0, this.keyColumns.length, writer);
		for (int column = 0; column <= this.sources.length; column++) {
			writeCell(group, this.keyColumns.length + column, writer);
		}
		writer.endRow();
	}

	/** Writes one column of a group's row. */
	void writeCell(int group, int column, TableWriter writer) throws IOException {
		int measure = column - this.keyColumns.length - 1;
		if (measure >= 0) {
			this.sources[measure].write(group, this.aggregation.measures().get(measure).operation(), writer);
		}
		else if (measure == -1) {
			writer.number(this.count.set(this.groups.get(group, COUNT_FIELD), 0));
		}
		else {
			writeKeys(group, column, column + 1, writer);
		}
	}

	private void writeKeys(int group, int from, int to, TableWriter writer) throws IOException {
		byte[] bytes = this.key.reset(this.groups.keyLength(group));
		int length = this.groups.copyKey(group, bytes, 0);
		if (this.keyColumns.length == 1) {
			writer.text(bytes, 0, length);
			return;
		}
		for (int at = 0, start = 0, column = 0; at < length && column < to; at++) {
			if (bytes[at] == KeyBatch.SEPARATOR) {
				if (column++ >= from) {
					writer.text(bytes, start, at);
				}
				start = at + 1;
			}
		}
	}

	/** A column, read either as numbers or as text. */
	private record Source(int column, boolean numeric) {
	}

}
