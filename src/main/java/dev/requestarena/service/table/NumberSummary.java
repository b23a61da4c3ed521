package dev.requestarena.service.table;

import java.io.IOException;
import java.util.Set;
import java.util.stream.IntStream;

import org.jspecify.annotations.Nullable;

import dev.requestarena.container.FlatKeyTable;
import dev.requestarena.service.csv.Cell;
import dev.requestarena.service.csv.Rows;
import dev.requestarena.service.csv.TableException;
import dev.requestarena.service.csv.Words;
import dev.requestarena.service.date.DateColumn;
import dev.requestarena.service.number.Decimal;
import dev.requestarena.service.number.NumberColumn;
import dev.requestarena.service.number.ShortNumbers;
import dev.requestarena.service.number.Spelling;
import dev.requestarena.service.reply.TableWriter;

/**
 * The totals of a numeric column. Cells such as 1,234 that come before any evidence of
 * the decimal mark are totalled apart, and join the rest at the end of the file.
 */
final class NumberSummary implements ColumnSummary {

	private static final int AMBIGUOUS_SCALE = 3;

	final NumberColumn numbers;

	final int column;

	private final Set<Operation> operations;

	private final Totals totals;

	private final Workspace space;

	private final long[] packed = new long[Rows.MAX];

	private @Nullable Postponed postponed;

	private long lastLine;

	private final Infinities infinities;

	/** Where only the least and the greatest are wanted, the column may be of dates. */
	private final @Nullable DateExtremes extremes;

	final RoughSum roughSum;

	NumberSummary(int column, String name, TableOptions options, Set<Operation> operations, FlatKeyTable groupTable,
			int firstField, Workspace space) {
		this.column = column;
		this.numbers = new NumberColumn(name, options.decimal(), options.missing());
		this.roughSum = new RoughSum(this.numbers);
		this.infinities = new Infinities(space);
		this.extremes = Totals.needsSum(operations) ? null
				: new DateExtremes(new DateColumn(name, options.dates()), space);
		this.operations = operations;
		this.totals = new Totals(groupTable, firstField, operations, space);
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
		double sum = 0;
		for (int row = 0; row < rows.count(); row++) {
			long number = this.numbers.readShort(rows.bytes(), rows.start(row, this.column),
					rows.end(row, this.column));
			this.packed[row] = number;
			sum += RoughSum.valueOf(number);
		}
		this.roughSum.addShort(sum);
	}

	private boolean addAnyCell(Rows rows, int row, int group) {
		int from = rows.start(row, this.column);
		int to = rows.end(row, this.column);
		Spelling spelling = this.numbers.read(rows.bytes(), from, to, rows.line(row));
		Decimal value = this.numbers.value();
		if (spelling == Spelling.PLAIN && !value.raiseScale(0)) {
			spelling = Spelling.OUT_OF_RANGE;
		}
		if (this.packed[row] == ShortNumbers.NONE) {
			this.roughSum.addLast(spelling);
		}
		if (spelling == Spelling.TEXT && this.extremes != null && this.extremes.add(group, rows, row, this.column)) {
			return true;
		}
		if (spelling == Spelling.INFINITE && this.infinities.add(group, value.signum())
				&& Totals.needsSum(this.operations)) {
			throw TableException.malformed(rows.line(row), this.numbers.name(),
					"a group has both Inf and -Inf, which have no sum. To leave them out, pass missing=Inf&missing=-Inf.");
		}
		return switch (spelling) {
			case MISSING, INFINITE -> true;
			case PLAIN -> this.totals.add(group, value);
			case EITHER_POINT, EITHER_COMMA -> postpone(group, spelling, value);
			default -> throw this.numbers.fault(spelling, rows.bytes(), from, to, rows.line(row));
		};
	}

	private boolean postpone(int group, Spelling spelling, Decimal value) {
		if (this.postponed == null) {
			this.postponed = new Postponed(this.space.keyTable(Totals.fieldsFor(this.operations)), this.operations,
					this.space);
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

	/** To be called once the postponed cells have been added. */
	void settleDates(int groups) {
		Cell date = (this.extremes != null) ? this.extremes.dates.firstCell() : null;
		if (this.extremes == null || date == null) {
			return;
		}
		if (!this.infinities.isEmpty() || IntStream.range(0, groups).anyMatch(this.totals::hasValue)) {
			throw TableException.malformed(date.line(), this.numbers.name(), date.quoted()
					+ " is a date, but other cells of the column are numbers. Write the column in one way.");
		}
		this.extremes.dates.settle();
	}

	@Override
	public void write(int group, Operation operation, TableWriter writer) throws IOException {
		String text = !this.infinities.isEmpty() ? this.infinities.result(group, operation, this.totals.hasValue(group))
				: (this.extremes != null) ? this.extremes.result(group, operation) : null;
		if (text != null) {
			writer.text(text);
		}
		else {
			this.totals.write(group, operation, writer);
		}
	}

	private static final class Postponed {

		final FlatKeyTable table;

		final Totals totals;

		final byte[] key = new byte[2 * Long.BYTES];

		Postponed(FlatKeyTable table, Set<Operation> operations, Workspace space) {
			this.table = table;
			this.totals = new Totals(table, 0, operations, space);
		}

	}

}
