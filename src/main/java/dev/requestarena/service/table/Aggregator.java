package dev.requestarena.service.table;

import java.io.IOException;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;

import dev.requestarena.container.FlatKeyTable;
import dev.requestarena.service.csv.Header;
import dev.requestarena.service.csv.Rows;
import dev.requestarena.service.date.DateColumn;
import dev.requestarena.service.number.Decimal;
import dev.requestarena.service.reply.TableWriter;
import dev.requestarena.service.table.Aggregation.Measure;

/**
 * One aggregation. Each batch of rows is numbered by group, and then goes column by
 * column into fields that lie beside the groups' keys.
 */
final class Aggregator {

	private static final int COUNT_FIELD = 0;

	private final Aggregation aggregation;

	private final Survey file;

	private final int[] keyColumns;

	private final FlatKeyTable groups;

	private final int[] counts = new int[Totals.FEW_KEYS];

	/** For each measure, where its results are. */
	private final ColumnSummary[] sources;

	private final Scratch key = new Scratch();

	private final Decimal count = new Decimal();

	private final KeyBatch keys = new KeyBatch();

	private final Map<SortKey, ColumnSummary> summaries = new LinkedHashMap<>();

	Aggregator(Aggregation aggregation, Survey file, Workspace space) {
		this.aggregation = aggregation;
		this.file = file;
		this.keyColumns = aggregation.by()
			.stream()
			.mapToInt((name) -> file.use(new SortKey(name, SortKey.Type.TEXT, false)).index)
			.toArray();
		Map<SortKey, Set<Operation>> wanted = new LinkedHashMap<>();
		for (Measure measure : aggregation.measures()) {
			wanted.computeIfAbsent(sourceOf(measure), (source) -> EnumSet.noneOf(Operation.class))
				.add(measure.operation());
		}
		int fields = 1 + wanted.values().stream().mapToInt(Aggregator::fieldsFor).sum();
		this.groups = space.make((allocator) -> new FlatKeyTable(fields, allocator));
		int field = COUNT_FIELD + 1;
		for (SortKey source : wanted.keySet()) {
			Set<Operation> operations = wanted.getOrDefault(source, Set.of());
			this.summaries.put(source,
					(source.type() == SortKey.Type.NUMBER)
							? new NumberSummary(file.use(source), operations, this.groups, field, space)
							: new DistinctSummary(file.use(source).index, this.groups, field, this.keys, space));
			field += fieldsFor(operations);
		}
		this.sources = aggregation.measures()
			.stream()
			.map((measure) -> Objects.requireNonNull(this.summaries.get(sourceOf(measure))))
			.toArray(ColumnSummary[]::new);
	}

	private SortKey sourceOf(Measure measure) {
		Header header = this.file.reader.header();
		return new SortKey(header.names().get(header.indexOf(measure.column())),
				(measure.operation() != Operation.DISTINCT) ? SortKey.Type.NUMBER : SortKey.Type.TEXT, false);
	}

	/** Returns what has read the dates that a column of the reply may hold. */
	DateColumn datesOf(int column) {
		int measure = column - this.keyColumns.length - 1;
		return (measure >= 0 && this.sources[measure] instanceof NumberSummary summary) ? summary.column.dates
				: new DateColumn("count", null);
	}

	private static int fieldsFor(Set<Operation> operations) {
		return operations.contains(Operation.DISTINCT) ? 1 : Totals.fieldsFor(operations);
	}

	Reading read(GroupOrder order) throws IOException {
		Rows rows = this.file.reader.rows();
		int[] groupOfRow = new int[Rows.MAX];
		Consumer<ColumnSummary> addBatch = (column) -> column.add(rows, groupOfRow);
		if (this.keyColumns.length == 0) {
			this.groups.add(new byte[0], 0, 0);
		}
		while (this.file.next()) {
			if (this.keyColumns.length > 0) {
				this.keys.number(rows, null, this.keyColumns, this.groups, groupOfRow);
			}
			count(groupOfRow, rows.count());
			this.summaries.values().forEach(addBatch);
			order.observe(rows, groupOfRow);
		}
		Reading reading = this.file.settle();
		this.summaries.values().forEach((column) -> column.settle(size()));
		return reading;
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

}
