package dev.requestarena.service.table;

import java.util.Map;

import dev.requestarena.service.csv.Cell;
import dev.requestarena.service.csv.Rows;
import dev.requestarena.service.csv.TableException;
import dev.requestarena.service.csv.Words;
import dev.requestarena.service.date.DateColumn;
import dev.requestarena.service.number.Missing;
import dev.requestarena.service.number.NumberColumn;
import dev.requestarena.service.number.ShortNumbers;
import dev.requestarena.service.number.Spelling;
import org.jspecify.annotations.Nullable;

/**
 * A column that a request uses, and what its cells show. A key with no type has that of
 * its first value, until a cell of another makes it text.
 */
final class UsedColumn {

	final SortKey key;

	/** Its place in the file, or -1 for a result. */
	final int index;

	/** Its place in the rows that a sort keeps. */
	int place;

	final NumberColumn numbers;

	final DateColumn dates;

	final TotalRows totals;

	SortKey.Type type;

	/** By how many the cells with a digit outnumber the others that are not missing. */
	private long digitsLead;

	private @Nullable Cell madeText;

	/** The first bad number, which matters only if the key proves to be numeric. */
	private @Nullable TableException fault;

	UsedColumn(SortKey key, int index, NumberColumn numbers, DateColumn dates) {
		this.key = key;
		this.index = index;
		this.place = index;
		this.numbers = numbers;
		this.dates = dates;
		this.totals = new TotalRows(numbers, index);
		this.type = (key.type() == SortKey.Type.DETECT) ? SortKey.Type.NUMBER : key.type();
	}

	/** Takes in a batch as a sort's key. */
	void observe(Rows rows) {
		boolean plain = this.type == SortKey.Type.NUMBER && this.totals.readShort(rows);
		this.digitsLead += plain ? rows.count() : 0;
		for (int row = 0; !plain && this.key.type() != SortKey.Type.TEXT && row < rows.count(); row++) {
			if (this.type == SortKey.Type.NUMBER && this.totals.packed[row] != ShortNumbers.NONE) {
				count(true);
			}
			else {
				this.totals.set(row,
						observe(rows.bytes(), rows.start(row, this.index), rows.end(row, this.index), rows.line(row)));
			}
		}
		if (this.type == SortKey.Type.NUMBER) {
			this.totals.add(rows);
		}
	}

	/** Takes in a cell of a key, and returns what it is as a number. */
	Spelling observe(byte[] bytes, int from, int to, long line) {
		if (this.type == SortKey.Type.TEXT) {
			// Where text is far ahead, it does not pay to tell the missing cells from it.
			boolean digits = hasDigit(bytes, from, to);
			return (digits || this.digitsLead < -Rows.MAX || !this.numbers.missing.is(bytes, from, to)) ? count(digits)
					: Spelling.MISSING;
		}
		if (this.numbers.missing.is(bytes, from, to)) {
			return Spelling.MISSING;
		}
		boolean open = this.digitsLead == 0 && this.key.type() == SortKey.Type.DETECT;
		if ((open || this.type == SortKey.Type.DATE) && this.dates.observe(bytes, from, to, line)) {
			this.type = SortKey.Type.DATE;
			return count(true);
		}
		Spelling spelling = (this.type == SortKey.Type.NUMBER) ? this.numbers.read(bytes, from, to, line)
				: Spelling.TEXT;
		if (spelling == Spelling.MISSING) {
			return spelling;
		}
		count(spelling != Spelling.TEXT || hasDigit(bytes, from, to));
		if (spelling != Spelling.PLAIN && spelling != Spelling.INFINITE && !spelling.isEither()) {
			misfit(spelling, Cell.of(bytes, from, to, line));
		}
		return spelling;
	}

	private Spelling count(boolean digits) {
		this.digitsLead += digits ? 1 : -1;
		return Spelling.TEXT;
	}

	static boolean hasDigit(byte[] bytes, int from, int to) {
		for (int at = from; at < to; at += Long.BYTES) {
			long digits = Words.below(Words.get(bytes, at) ^ Words.repeat('0'), 10);
			if (digits != 0) {
				return at + Words.first(digits) < to;
			}
		}
		return false;
	}

	private void misfit(Spelling spelling, Cell cell) {
		if (this.key.type() == SortKey.Type.DATE) {
			throw TableException.malformed(cell.line(), this.numbers.name,
					cell.quoted() + " is not a date or a time. " + Missing.remedy(cell));
		}
		if (this.key.type() == SortKey.Type.NUMBER) {
			throw this.numbers.fault(spelling, cell);
		}
		if (spelling == Spelling.TEXT) {
			this.type = SortKey.Type.TEXT;
			this.madeText = cell;
		}
		else if (this.fault == null) {
			this.fault = this.numbers.fault(spelling, cell).and("To sort the column as text, add :text to its key.");
		}
	}

	/** To be called at the end of the file. */
	void settle(boolean hintOfCommas, TableOptions options, Map<String, Long> doubts) {
		if (this.type == SortKey.Type.NUMBER) {
			if (this.fault != null) {
				throw this.fault;
			}
			this.numbers.settle(hintOfCommas);
			this.totals.settle(options, doubts);
		}
		else if (this.type == SortKey.Type.DATE) {
			this.dates.settle(doubts);
		}
	}

	Reading.Column reading() {
		return new Reading.Column(this.numbers.name, this.type,
				(this.type == SortKey.Type.NUMBER) ? this.numbers.mark()
						: (this.type == SortKey.Type.DATE) ? this.dates.taken() : null,
				(this.digitsLead >= 0) ? this.madeText : null);
	}

}
