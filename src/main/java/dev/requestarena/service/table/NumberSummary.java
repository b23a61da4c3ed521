package dev.requestarena.service.table;

import java.io.IOException;
import java.util.Set;
import java.util.stream.IntStream;

import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.container.FlatKeyTable;
import dev.requestarena.container.PmrHashMap;
import dev.requestarena.service.csv.Cell;
import dev.requestarena.service.csv.Rows;
import dev.requestarena.service.csv.TableException;
import dev.requestarena.service.csv.Words;
import dev.requestarena.service.number.Decimal;
import dev.requestarena.service.number.Spelling;
import dev.requestarena.service.reply.TableWriter;
import org.jspecify.annotations.Nullable;

/**
 * The totals of a numeric column. Cells such as 1,234 that come before any evidence of
 * the decimal mark are totalled apart, and join the rest at the end of the file.
 */
final class NumberSummary implements ColumnSummary {

	private static final int AMBIGUOUS_SCALE = 3;

	final UsedColumn column;

	private final Set<Operation> operations;

	private final Totals totals;

	private final Workspace space;

	private @Nullable Totals postponed;

	private final byte[] key = new byte[2 * Long.BYTES];

	private long lastLine;

	/**
	 * For the groups that hold an infinite value: 1 for Inf, 2 for -Inf, and 3 for both.
	 */
	private final PmrHashMap<Long, Long> infinities;

	/** Where only the least and the greatest are wanted, the column may be of dates. */
	private final @Nullable DateExtremes extremes;

	NumberSummary(UsedColumn column, Set<Operation> operations, FlatKeyTable groupTable, int firstField,
			Workspace space) {
		this.column = column;
		this.infinities = space.make((allocator) -> new PmrHashMap<>(ElementTypes.LONG, ElementTypes.LONG, allocator));
		this.extremes = Totals.needsSum(operations) ? null : new DateExtremes(column.dates, space);
		this.operations = operations;
		this.totals = new Totals(groupTable, firstField, operations, space);
		this.space = space;
	}

	@Override
	public void add(Rows rows, int[] groups) {
		long[] packed = this.column.totals.packed;
		this.column.totals.readShort(rows);
		int row = this.totals.addShort(groups, packed, 0, rows.count());
		while (row < rows.count()) {
			if (!addAnyCell(rows, row, groups[row])) {
				throw overflow(rows.line(row));
			}
			row = this.totals.addShort(groups, packed, row + 1, rows.count());
		}
		if (this.column.type == SortKey.Type.NUMBER) {
			this.column.totals.add(rows);
		}
		this.lastLine = rows.line(rows.count() - 1);
	}

	private boolean addAnyCell(Rows rows, int row, int group) {
		int from = rows.start(row, this.column.index);
		int to = rows.end(row, this.column.index);
		if (this.extremes != null && !this.column.numbers.missing.isGiven(rows.bytes(), from, to)
				&& this.extremes.add(group, rows, row, this.column.index)) {
			this.column.type = SortKey.Type.DATE;
			return true;
		}
		Spelling spelling = this.column.numbers.read(rows.bytes(), from, to, rows.line(row));
		Decimal value = this.column.numbers.value();
		if (spelling == Spelling.PLAIN && !value.raiseScale(0)) {
			spelling = Spelling.OUT_OF_RANGE;
		}
		this.column.totals.set(row, spelling);
		if (spelling == Spelling.INFINITE && addInfinity(group, value) && Totals.needsSum(this.operations)) {
			throw TableException.malformed(rows.line(row), this.column.numbers.name,
					"a group has both Inf and -Inf, which have no sum. To leave them out, pass missing=Inf&missing=-Inf.");
		}
		return switch (spelling) {
			case MISSING, INFINITE -> true;
			case PLAIN -> this.totals.add(group, value);
			case EITHER_POINT, EITHER_COMMA -> postpone(group, spelling, value);
			default -> throw this.column.numbers.fault(spelling, Cell.of(rows, row, this.column.index));
		};
	}

	/** Tells whether the group now has both. */
	private boolean addInfinity(long group, Decimal value) {
		long seen = this.infinities.getLong(group, 0) | ((value.signum() > 0) ? 1 : 2);
		this.infinities.putLong(group, seen);
		return seen == 3;
	}

	private boolean postpone(int group, Spelling spelling, Decimal value) {
		if (this.postponed == null) {
			int fields = Totals.fieldsFor(this.operations);
			this.postponed = new Totals(this.space.make((allocator) -> new FlatKeyTable(fields, allocator)), 0,
					this.operations, this.space);
		}
		// The key is the group's number, or its complement for a comma.
		Words.set(this.key, 0, (spelling == Spelling.EITHER_COMMA) ? ~group : group);
		return this.postponed.add(this.postponed.table.add(this.key, 0, Long.BYTES), value);
	}

	@Override
	public void settle(int groups) {
		Totals waiting = this.postponed;
		for (int number = 0; waiting != null && number < waiting.table.size(); number++) {
			waiting.table.copyKey(number, this.key, 0);
			int key = (int) Words.get(this.key, 0);
			boolean thousands = this.column.numbers
				.isThousands((key < 0) ? Spelling.EITHER_COMMA : Spelling.EITHER_POINT);
			if (!this.totals.addAll((key < 0) ? ~key : key, waiting, number, thousands ? 0 : AMBIGUOUS_SCALE)) {
				throw overflow(this.lastLine);
			}
		}
		Cell date = this.column.dates.firstCell();
		if (date != null
				&& (!this.infinities.isEmpty() || IntStream.range(0, groups).anyMatch(this.totals::hasValue))) {
			throw TableException.malformed(date.line(), this.column.numbers.name, date.quoted()
					+ " is a date, but other cells of the column are numbers. Write the column in one way.");
		}
	}

	private TableException overflow(long line) {
		return TableException.malformed(line, this.column.numbers.name, "the sum of a group overflows the "
				+ Decimal.MAX_DIGITS + " digits of an exact number. Round or rescale the column.");
	}

	@Override
	public void write(int group, Operation operation, TableWriter writer) throws IOException {
		String text = !this.infinities.isEmpty() ? infinity(group, operation)
				: (this.extremes != null) ? this.extremes.result(group, operation) : null;
		if (text != null) {
			writer.text(text);
		}
		else {
			this.totals.write(group, operation, writer);
		}
	}

	/** Returns a result, or {@code null} where the finite values decide it. */
	private @Nullable String infinity(int group, Operation operation) {
		long seen = this.infinities.getLong((long) group, 0);
		long deciding = (operation == Operation.MIN) ? 2 : (operation == Operation.MAX) ? 1 : seen;
		long sign = ((seen & deciding) != 0) ? deciding : this.totals.hasValue(group) ? 0 : seen;
		return (sign == 0) ? null : (sign == 1) ? "Inf" : "-Inf";
	}

}
