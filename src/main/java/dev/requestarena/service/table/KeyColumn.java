package dev.requestarena.service.table;

import java.util.Optional;

import org.jspecify.annotations.Nullable;

import dev.requestarena.service.csv.Cell;
import dev.requestarena.service.csv.Rows;
import dev.requestarena.service.csv.TableException;
import dev.requestarena.service.date.DateColumn;
import dev.requestarena.service.number.Missing;
import dev.requestarena.service.number.NumberColumn;
import dev.requestarena.service.number.ShortNumbers;
import dev.requestarena.service.number.Spelling;

/**
 * A sort key in a file. It sees every cell, to learn whether it is of numbers, of dates
 * or of text.
 */
final class KeyColumn {

	/** A key with so many other cells, and more of them than values, is plainly text. */
	private static final int PLAINLY_TEXT = 100;

	final int index;

	final SortKey key;

	final NumberColumn numbers;

	final DateColumn dates;

	final Missing missing;

	/** Once it is text, it stays so. */
	SortKey.Type type;

	private final Tally asNumbers = new Tally();

	private final Tally asDates = new Tally();

	/** The first bad number, which matters only if the key proves to be numeric. */
	private @Nullable TableException fault;

	private boolean watching;

	KeyColumn(SortKey key, int index, String name, TableOptions options) {
		this.key = key;
		this.index = index;
		this.numbers = new NumberColumn(name, options.decimal(), options.missing());
		this.dates = new DateColumn(name, options.dates());
		this.missing = options.missing();
		this.type = (key.type() == SortKey.Type.DETECT) ? SortKey.Type.NUMBER : key.type();
		this.watching = key.type() != SortKey.Type.TEXT;
	}

	void observe(Rows rows) {
		for (int row = 0; this.watching && row < rows.count(); row++) {
			int from = rows.start(row, this.index);
			int to = rows.end(row, this.index);
			if (this.type != SortKey.Type.DATE && this.numbers.readShort(rows.bytes(), from, to) != ShortNumbers.NONE
					&& this.asDates.firstOther != null) {
				this.asNumbers.values++;
			}
			else {
				observe(rows.bytes(), from, to, rows.line(row));
			}
		}
	}

	private void observe(byte[] bytes, int from, int to, long line) {
		if (this.missing.is(bytes, from, to)) {
			return;
		}
		boolean date = this.key.type() != SortKey.Type.NUMBER && this.dates.observe(bytes, from, to, line);
		if (!date && this.key.type() == SortKey.Type.DATE) {
			throw TableException.malformed(line, this.numbers.name(), Cell.of(bytes, from, to, line).quoted()
					+ " is not a date or a time. " + Missing.remedy(bytes, from, to));
		}
		Spelling spelling = date ? Spelling.TEXT : this.numbers.read(bytes, from, to, line);
		if (spelling == Spelling.MISSING) {
			return;
		}
		noteFault(spelling, bytes, from, to, line);
		this.asDates.count(date, bytes, from, to, line);
		this.asNumbers.count(spelling != Spelling.TEXT, bytes, from, to, line);
		this.type = (this.asNumbers.firstOther == null) ? SortKey.Type.NUMBER
				: (this.asDates.firstOther == null) ? SortKey.Type.DATE : SortKey.Type.TEXT;
		this.watching = this.type != SortKey.Type.TEXT || others() <= Math.max(PLAINLY_TEXT, likelier().values);
	}

	private void noteFault(Spelling spelling, byte[] bytes, int from, int to, long line) {
		boolean usable = switch (spelling) {
			case MISSING, PLAIN, EITHER_POINT, EITHER_COMMA, INFINITE -> true;
			case POINT, COMMA, OUT_OF_RANGE, OTHER_UNIT, TEXT -> false;
		};
		if (!usable && this.key.type() == SortKey.Type.NUMBER) {
			throw this.numbers.fault(spelling, bytes, from, to, line);
		}
		if (!usable && spelling != Spelling.TEXT && this.fault == null) {
			this.fault = this.numbers.fault(spelling, bytes, from, to, line)
				.and("To sort the column as text, add :text to its key.");
		}
	}

	private Tally likelier() {
		return (this.asDates.values > this.asNumbers.values) ? this.asDates : this.asNumbers;
	}

	private long others() {
		return this.asNumbers.values + this.asNumbers.others - likelier().values;
	}

	/** To be called at the end of the file. */
	void settle() {
		if (this.type == SortKey.Type.NUMBER && this.fault != null) {
			throw this.fault;
		}
		if (this.type == SortKey.Type.DATE) {
			this.dates.settle();
		}
	}

	/**
	 * Tells of a key that is text although at least half of its cells are values of one
	 * kind.
	 */
	Optional<TextFallback> fallback() {
		return Optional.ofNullable(likelier().firstOther)
			.filter((_) -> this.type == SortKey.Type.TEXT && others() <= likelier().values)
			.map((cell) -> new TextFallback(this.numbers.name(), cell));
	}

	/** The cells that are and are not of one kind. */
	private static final class Tally {

		long values;

		long others;

		@Nullable Cell firstOther;

		void count(boolean value, byte[] bytes, int from, int to, long line) {
			this.values += value ? 1 : 0;
			this.others += value ? 0 : 1;
			this.firstOther = (value || this.firstOther != null) ? this.firstOther : Cell.of(bytes, from, to, line);
		}

	}

}
