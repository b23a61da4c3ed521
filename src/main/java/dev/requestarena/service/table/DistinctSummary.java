package dev.requestarena.service.table;

import java.io.IOException;

import dev.requestarena.container.FlatKeyTable;
import dev.requestarena.service.csv.Rows;
import dev.requestarena.service.csv.Words;
import dev.requestarena.service.number.Decimal;
import dev.requestarena.service.reply.TableWriter;

/**
 * Counts the different texts of a column in each group, exactly.
 */
final class DistinctSummary implements ColumnSummary {

	private final int column;

	private final FlatKeyTable groupTable;

	private final int field;

	private final FlatKeyTable seen;

	private final KeyBatch keys;

	private final int[] numbers = new int[Rows.MAX];

	private final Decimal count = new Decimal();

	DistinctSummary(int column, FlatKeyTable groupTable, int field, KeyBatch keys, Workspace space) {
		this.column = column;
		this.groupTable = groupTable;
		this.field = field;
		this.keys = keys;
		this.seen = space.make((allocator) -> new FlatKeyTable(0, allocator));
	}

	@Override
	public void add(Rows rows, int[] groups) {
		int nextNew = this.seen.size();
		this.keys.number(rows, groups, new int[] { this.column }, this.seen, this.numbers);
		for (int row = 0; row < rows.count(); row++) {
			if (this.numbers[row] == nextNew) {
				nextNew++;
				if (!Words.isBlank(rows.bytes(), rows.start(row, this.column), rows.end(row, this.column))) {
					this.groupTable.getAndAdd(groups[row], this.field, 1);
				}
			}
		}
	}

	@Override
	public void write(int group, Operation operation, TableWriter writer) throws IOException {
		writer.number(this.count.set(this.groupTable.get(group, this.field), 0));
	}

}
