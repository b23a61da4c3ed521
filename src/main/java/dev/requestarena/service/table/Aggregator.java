package dev.requestarena.service.table;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

import org.jspecify.annotations.Nullable;

import dev.requestarena.container.FlatKeyTable;
import dev.requestarena.service.csv.CsvReader;
import dev.requestarena.service.csv.Header;
import dev.requestarena.service.csv.Rows;
import dev.requestarena.service.number.Decimal;
import dev.requestarena.service.number.DecimalMark;
import dev.requestarena.service.number.NumberColumn;
import dev.requestarena.service.reply.ReplyFormat;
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

	private final KeyBatch keys = new KeyBatch();

	private final Map<Source, ColumnSummary> summaries = new LinkedHashMap<>();

	private final List<NumberSummary> numeric = new ArrayList<>();

	Aggregator(Aggregation aggregation, CsvReader reader, @Nullable DecimalMark decimal, Workspace space) {
		Header header = reader.header();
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
				NumberColumn numbers = new NumberColumn(header.names().get(column), decimal);
				this.numeric.add(new NumberSummary(column, numbers, entry.getValue(), this.groups, field, space));
				this.summaries.put(entry.getKey(), this.numeric.getLast());
			}
			else {
				this.summaries.put(entry.getKey(), new DistinctSummary(column, this.groups, field, this.keys, space));
			}
			field += fieldsFor(entry.getValue());
		}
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
		while (this.reader.next()) {
			if (this.keyColumns.length > 0) {
				this.keys.number(rows, this.keyColumns, this.groups, groupOfRow);
			}
			count(groupOfRow, rows.count());
			for (ColumnSummary column : columns) {
				column.add(rows, groupOfRow);
			}
		}
		NumberColumn.settle(this.numeric.stream().map((each) -> each.numbers).toList(), this.reader.delimiter());
		this.numeric.forEach(NumberSummary::addPostponed);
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

	void write(ReplyFormat format, OutputStream reply) throws IOException {
		List<Measure> measures = this.aggregation.measures();
		List<String> names = new ArrayList<>(this.aggregation.by());
		names.add("count");
		measures.forEach((measure) -> names.add(measure.column() + "_" + measure.operation().label()));
		ColumnSummary[] sources = measures.stream()
			.map((measure) -> Objects.requireNonNull(this.summaries.get(sourceOf(measure))))
			.toArray(ColumnSummary[]::new);
		Operation[] operations = measures.stream().map(Measure::operation).toArray(Operation[]::new);
		TableWriter writer = format.open(names, reply);
		Scratch key = new Scratch();
		Decimal count = new Decimal();
		for (int group = 0; group < this.groups.size(); group++) {
			writeKey(group, key, writer);
			writer.number(count.set(this.groups.get(group, COUNT_FIELD), 0));
			for (int i = 0; i < sources.length; i++) {
				sources[i].write(group, operations[i], writer);
			}
			writer.endRow();
		}
		writer.finish();
	}

	private void writeKey(int group, Scratch key, TableWriter writer) throws IOException {
		byte[] bytes = key.reset(this.groups.keyLength(group));
		int length = this.groups.copyKey(group, bytes, 0);
		if (this.keyColumns.length == 1) {
			writer.text(bytes, 0, length);
			return;
		}
		int start = 0;
		for (int at = 0; at < length; at++) {
			if (bytes[at] == KeyBatch.SEPARATOR) {
				writer.text(bytes, start, at);
				start = at + 1;
			}
		}
	}

	/** A column, read either as numbers or as text. */
	private record Source(int column, boolean numeric) {
	}

}
