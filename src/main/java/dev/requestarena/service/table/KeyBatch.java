package dev.requestarena.service.table;

import dev.requestarena.container.FlatKeyTable;
import dev.requestarena.service.csv.Rows;
import dev.requestarena.service.csv.Words;
import org.jspecify.annotations.Nullable;

/**
 * The keys of a batch of rows, gathered so that a table can look them up together.
 */
final class KeyBatch {

	/** Between the cells of a key. No UTF-8 text holds this byte. */
	static final byte SEPARATOR = (byte) 0xFF;

	private final int[] starts = new int[Rows.MAX];

	private final int[] ends = new int[Rows.MAX];

	private final Scratch joined = new Scratch();

	/**
	 * Numbers each row by its cells in some columns, together with its group if that is
	 * given.
	 */
	void number(Rows rows, int @Nullable [] groups, int[] columns, FlatKeyTable table, int[] numbers) {
		if (columns.length == 1 && groups == null) {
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
			if (groups != null) {
				Words.set(this.joined.reserve(Integer.BYTES), this.joined.size, groups[row]);
				this.joined.size += Integer.BYTES;
			}
			for (int column : columns) {
				int start = rows.start(row, column);
				this.joined.write(rows.bytes(), start, rows.end(row, column) - start);
				this.joined.write(SEPARATOR);
			}
			this.ends[row] = this.joined.size - ((groups != null) ? 1 : 0);
		}
		table.addAll(this.joined.bytes, this.starts, this.ends, rows.count(), numbers);
	}

}
