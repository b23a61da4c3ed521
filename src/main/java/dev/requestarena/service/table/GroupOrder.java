package dev.requestarena.service.table;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

import dev.requestarena.service.csv.BulkInputStream;
import dev.requestarena.service.csv.CsvLimits;
import dev.requestarena.service.csv.CsvOptions;
import dev.requestarena.service.csv.CsvReader;
import dev.requestarena.service.csv.LongRows;
import dev.requestarena.service.csv.TableException;
import dev.requestarena.service.number.Decimal;
import dev.requestarena.service.number.DecimalMark;
import dev.requestarena.service.number.Missing;
import dev.requestarena.service.reply.ReplyFormat;
import dev.requestarena.service.reply.TableWriter;

/**
 * Puts groups in order with the sort that files get. It is sent a table of the columns to
 * sort by and each group's number, so that types are detected and ties are kept by the
 * same rules.
 */
final class GroupOrder {

	private static final CsvOptions OWN_FILE = new CsvOptions(StandardCharsets.UTF_8, ',', 1, false);

	/** Each cell has already passed the limits of its file. */
	private static final CsvLimits LIMITS = new CsvLimits(Long.MAX_VALUE, 256 << 20, 256 << 20, 1024);

	private final Aggregation aggregation;

	private final int[] columns;

	private final List<KeyColumn> keys = new ArrayList<>();

	GroupOrder(Aggregation aggregation, TableOptions options) {
		List<String> names = aggregation.replyNames();
		this.aggregation = aggregation;
		this.columns = new int[aggregation.order().size()];
		for (SortKey key : aggregation.order()) {
			int column = indexOf(key.column(), names);
			boolean result = column >= aggregation.by().size();
			this.columns[this.keys.size()] = column;
			this.keys.add(new KeyColumn(key, this.keys.size(), names.get(column), result
					? new TableOptions(OWN_FILE, DecimalMark.POINT, ReplyFormat.CSV, options.dates(), Missing.USUAL)
					: options));
		}
	}

	private static int indexOf(String name, List<String> names) {
		int index = names.contains(name) ? names.lastIndexOf(name)
				: names.stream()
					.map(String::strip)
					.map((each) -> each.equalsIgnoreCase(name.strip()))
					.toList()
					.indexOf(true);
		if (index < 0) {
			throw TableException.badColumn("The reply has no column " + TableException.quote(name)
					+ " to order by. Use a key, count, or a result such as amount_sum.", names);
		}
		return index;
	}

	/** Sorts the groups. Their rows then end with their numbers. */
	Sorter sort(Aggregator groups, LongRows longRows, Workspace space) throws IOException {
		try (CsvReader reader = CsvReader.open(new Source(groups), List.of(), OWN_FILE, LIMITS, longRows)) {
			Sorter sorter = new Sorter(new Sorting(this.aggregation.order(), this.aggregation.limit()), reader,
					this.keys, space);
			sorter.read();
			return sorter;
		}
		catch (TableException ex) {
			throw ex.without("In the order of the groups");
		}
	}

	int groupOf(RowText row) {
		int start = row.start(this.columns.length);
		return Integer.parseInt(
				new String(row.text.bytes, start, row.end(this.columns.length) - start, StandardCharsets.US_ASCII));
	}

	/** Writes the table as it is read. */
	private final class Source extends BulkInputStream {

		private final ByteArrayOutputStream written = new ByteArrayOutputStream();

		private final Decimal number = new Decimal();

		private final Aggregator groups;

		private final TableWriter writer;

		private InputStream unread = InputStream.nullInputStream();

		private int next;

		Source(Aggregator groups) throws IOException {
			this.groups = groups;
			// The long header keeps a key's control characters from passing for a binary
			// file.
			this.writer = ReplyFormat.CSV.open(Collections.nCopies(GroupOrder.this.columns.length + 1, "c".repeat(512)),
					this.written);
			this.writer.limitDigits();
		}

		@Override
		public int read(byte[] target, int offset, int length) throws IOException {
			if (this.unread.available() == 0) {
				for (; this.next < this.groups.size() && this.written.size() == 0; this.next++) {
					for (int column : GroupOrder.this.columns) {
						this.groups.writeCell(this.next, column, this.writer);
					}
					this.writer.number(this.number.set(this.next, 0));
					this.writer.endRow();
				}
				this.writer.finish();
				this.unread = new ByteArrayInputStream(this.written.toByteArray());
				this.written.reset();
			}
			return this.unread.read(target, offset, length);
		}

	}

}
