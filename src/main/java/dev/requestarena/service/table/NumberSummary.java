package dev.requestarena.service.table;

import java.io.IOException;
import java.util.Set;

import dev.requestarena.container.FlatKeyTable;
import dev.requestarena.service.csv.Rows;
import dev.requestarena.service.csv.TableException;
import dev.requestarena.service.csv.Words;
import dev.requestarena.service.number.Decimal;
import dev.requestarena.service.number.NumberColumn;
import dev.requestarena.service.number.Spelling;
import dev.requestarena.service.reply.TableWriter;
import org.jspecify.annotations.Nullable;

/**
 * The totals of a numeric column. Cells such as 1,234 that come before any evidence of
 * the decimal mark are totalled apart, and join the rest at the end of the file.
 */
final class NumberSummary implements ColumnSummary {

	private static final int AMBIGUOUS_SCALE = 3;

	final NumberColumn numbers;

	private final int column;

	private final Set<Operation> operations;

	private final Totals totals;

	private final Workspace space;

	private final long[] packed = new long[Rows.MAX];

	private @Nullable Postponed postponed;

	private long lastLine;

	NumberSummary(int column, NumberColumn numbers, Set<Operation> operations, FlatKeyTable groupTable, int firstField,
			Workspace space) {
		this.column = column;
		this.numbers = numbers;
		this.operations = operations;
		this.totals = new Totals(groupTable, firstField, operations);
		this.space = space;
	}

	@Override
	public void add(Rows rows, int[] groups) {
		readShortNumbers(rows);
		int row = this.totals.addShort(groups, this.packed, 0, rows.count());
		while (row < rows.count()) {
			if (!addAnyCell(rows, row, groups[row])) {
				throw overflow(rows.line(row));
			}
			row = this.totals.addShort(groups, this.packed, row + 1, rows.count());
		}
		this.lastLine = rows.line(rows.count() - 1);
	}

	private void readShortNumbers(Rows rows) {
		for (int row = 0; row < rows.count(); row++) {
			this.packed[row] = this.numbers.readShort(rows.bytes(), rows.start(row, this.column),
					rows.end(row, this.column));
		}
	}

	private boolean addAnyCell(Rows rows, int row, int group) {
		int from = rows.start(row, this.column);
		int to = rows.end(row, this.column);
		Spelling spelling = this.numbers.read(rows.bytes(), from, to, rows.line(row));
		Decimal value = this.numbers.value();
		if (spelling == Spelling.PLAIN && !value.raiseScale(0)) {
			spelling = Spelling.OUT_OF_RANGE;
		}
		return switch (spelling) {
			case MISSING -> true;
			case PLAIN -> this.totals.add(group, value);
			case EITHER_POINT, EITHER_COMMA -> postpone(group, spelling, value);
			default -> throw this.numbers.fault(spelling, rows.bytes(), from, to, rows.line(row));
		};
	}

	private boolean postpone(int group, Spelling spelling, Decimal value) {
		if (this.postponed == null) {
			this.postponed = new Postponed(this.space.keyTable(Totals.fieldsFor(this.operations)), this.operations);
		}
		// The key is the group's number, or its complement for a comma.
		Words.set(this.postponed.key, 0, (spelling == Spelling.EITHER_COMMA) ? ~group : group);
		return this.postponed.totals.add(this.postponed.table.add(this.postponed.key, 0, Long.BYTES), value);
	}

	/** To be called once the column's mark is settled. */
	void addPostponed() {
		Postponed waiting = this.postponed;
		for (int number = 0; waiting != null && number < waiting.table.size(); number++) {
			waiting.table.copyKey(number, waiting.key, 0);
			int key = (int) Words.get(waiting.key, 0);
			boolean thousands = this.numbers.isThousands((key < 0) ? Spelling.EITHER_COMMA : Spelling.EITHER_POINT);
			if (!this.totals.addAll((key < 0) ? ~key : key, waiting.totals, number, thousands ? 0 : AMBIGUOUS_SCALE)) {
				throw overflow(this.lastLine);
			}
		}
	}

	private TableException overflow(long line) {
		return TableException.malformed(line, this.numbers.name(), "the sum of a group overflows the "
				+ Decimal.MAX_DIGITS + " digits of an exact number. Round or rescale the column.");
	}

	@Override
	public void write(int group, Operation operation, TableWriter writer) throws IOException {
		Decimal result = this.totals.result(group, operation);
		if (result != null) {
			writer.number(result);
		}
		else {
			writer.missing();
		}
	}

	private static final class Postponed {

		final FlatKeyTable table;

		final Totals totals;

		final byte[] key = new byte[2 * Long.BYTES];

		Postponed(FlatKeyTable table, Set<Operation> operations) {
			this.table = table;
			this.totals = new Totals(table, 0, operations);
		}

	}

}
