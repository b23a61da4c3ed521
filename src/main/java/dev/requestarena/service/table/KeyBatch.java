package dev.requestarena.service.table;

import dev.requestarena.container.FlatKeyTable;
import dev.requestarena.service.csv.Rows;

/**
 * The keys of a batch of rows, gathered so that a table can look them up together.
 */
final class KeyBatch {

	/** Between the cells of a key. No UTF-8 text holds this byte. */
	static final byte SEPARATOR = (byte) 0xFF;

	private final int[] starts = new int[Rows.MAX];

	private final int[] ends = new int[Rows.MAX];

	private final Scratch joined = new Scratch();

	/** Numbers each row by its cells in some columns. */
	void number(Rows rows, int[] columns, FlatKeyTable table, int[] numbers) {
		if (columns.length == 1) {
			for (int row = 0; row < rows.count(); row++) {
				this.starts[row] = rows.start(row, columns[0]);
				this.ends[row] = rows.end(row, columns[0]);
			}
			table.addAll(rows.bytes(), this.starts, this.ends, rows.count(), numbers);
			return;
		}
		this.joined.size = 0;
		for (int row = 0; row < rows.count(); row++) {
			this.starts[row] = this.joined.size;
			for (int column : columns) {
				this.joined.put(rows.bytes(), rows.start(row, column), rows.end(row, column));
				this.joined.put(SEPARATOR);
			}
			this.ends[row] = this.joined.size;
		}
		table.addAll(this.joined.bytes, this.starts, this.ends, rows.count(), numbers);
	}

	/** Numbers each row by its group together with its cell in one column. */
	void numberWithinGroups(Rows rows, int[] groups, int column, FlatKeyTable table, int[] numbers) {
		this.joined.size = 0;
		for (int row = 0; row < rows.count(); row++) {
			this.starts[row] = this.joined.size;
			this.joined.putInt(groups[row]);
			this.joined.put(rows.bytes(), rows.start(row, column), rows.end(row, column));
			this.ends[row] = this.joined.size;
		}
		table.addAll(this.joined.bytes, this.starts, this.ends, rows.count(), numbers);
	}

}
