package dev.requestarena.service.table;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

import dev.requestarena.service.csv.Header;
import dev.requestarena.service.csv.Rows;
import dev.requestarena.service.number.Decimal;
import dev.requestarena.service.number.DecimalMark;
import dev.requestarena.service.number.Missing;
import dev.requestarena.service.number.NumberColumn;
import dev.requestarena.service.reply.ReplyFormat;
import dev.requestarena.service.reply.TableWriter;

/**
 * Puts groups in order with the sort that files get. A key of the groups is a column in
 * use like a sort's, and sees the first row of each group.
 */
final class GroupOrder {

	/** For each key, its column of the reply. */
	private final int[] columns;

	private final List<UsedColumn> keys = new ArrayList<>();

	private final Aggregator groups;

	private int seen;

	GroupOrder(Aggregation aggregation, Survey file, Aggregator groups) {
		List<String> names = aggregation.replyNames();
		Header reply = new Header(names.stream().distinct().toList(), 0, "reply",
				"Order by a key, count, or a result such as amount_sum.");
		this.groups = groups;
		this.columns = new int[aggregation.order().size()];
		for (SortKey key : aggregation.order()) {
			String name = reply.names().get(reply.indexOf(key.column()));
			int column = names.lastIndexOf(name);
			this.columns[this.keys.size()] = column;
			// A result is a plain number, or a date as its column wrote it.
			this.keys.add((column < aggregation.by().size()) ? file.use(new SortKey(name, key.type(), key.descending()))
					: new UsedColumn(key, -1, new NumberColumn(name, DecimalMark.POINT, Missing.USUAL),
							groups.datesOf(column)));
			this.keys.getLast().place = this.keys.size() - 1;
		}
	}

	void observe(Rows rows, int[] groupOfRow) {
		for (int i = 0; i < this.columns.length; i++) {
			UsedColumn key = this.keys.get(i);
			for (int row = 0, next = this.seen; key.index >= 0 && row < rows.count(); row++) {
				if (groupOfRow[row] == next) {
					next++;
					key.observe(rows.bytes(), rows.start(row, key.index), rows.end(row, key.index), rows.line(row));
				}
			}
		}
		this.seen = this.groups.size();
	}

	/**
	 * Sorts the groups, as rows of their keys and then their numbers.
	 * @param line what a refusal of a result names, since that is on no line
	 */
	Sorter sort(Sorting sorting, long line, Workspace space) throws IOException {
		Sorter sorter = new Sorter(sorting, this.keys, this.columns.length + 1, space);
		RowText row = sorter.text;
		TableWriter writer = ReplyFormat.CSV.open(List.of(), row.text);
		writer.limitDigits();
		writer.finish();
		Decimal number = new Decimal();
		for (int group = 0; group < this.groups.size(); group++) {
			row.reset(0);
			for (int column : this.columns) {
				this.groups.writeCell(group, column, writer);
			}
			writer.number(number.set(group, 0));
			writer.endRow();
			writer.finish();
			row.text.size--;
			for (int i = 0; i < this.columns.length; i++) {
				if (this.keys.get(i).index < 0) {
					this.keys.get(i).observe(row.text.bytes, row.start(i), row.end(i), line);
				}
			}
			sorter.addText(group);
		}
		sorter.order();
		return sorter;
	}

	int groupOf(RowText row) {
		int start = row.start(this.columns.length);
		return Integer.parseInt(
				new String(row.text.bytes, start, row.end(this.columns.length) - start, StandardCharsets.US_ASCII));
	}

}
