package dev.requestarena.service.date;

import java.time.LocalDate;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

import org.jspecify.annotations.Nullable;

import dev.requestarena.service.csv.Cell;
import dev.requestarena.service.csv.TableException;

/**
 * Reads the dates of one column, and learns whether the day or the month is first from
 * any cell that shows it. For one thread and one file.
 */
public final class DateColumn {

	private static final int MONTHS = 12;

	private static final long MICROS_A_DAY = 86_400_000_000L;

	private final DateParser parser;

	private final String name;

	private @Nullable DateOrder order;

	/** The cell that showed the order, unless it was given. */
	private @Nullable Cell evidence;

	/**
	 * For each year, the pairs of numbers that have been read while the order was open.
	 */
	private final Map<Integer, BitSet> pairs = new HashMap<>();

	/** The first cell that reads as two different dates. */
	private @Nullable Cell doubt;

	private boolean hasSureDates;

	/**
	 * The first cell, and the first with a time, which the others must be comparable
	 * with.
	 */
	private @Nullable Cell first;

	private boolean timesAlone;

	private @Nullable Cell firstTimed;

	private boolean zoned;

	/** Whether the year may be first in every cell. */
	private boolean mayBeYearFirst;

	/** The latest time alone of two parts, which may be minutes and seconds. */
	private long latestOfTwoParts = -1;

	private long earliestOfThreeParts = Long.MAX_VALUE;

	private @Nullable Cell unpadded;

	/** The first cell that contradicts another. */
	private @Nullable TableException fault;

	public DateColumn(String name, @Nullable DateOrder given) {
		this.name = name;
		this.parser = new DateParser(given);
		this.order = (given != DateOrder.YMD) ? given : null;
		this.mayBeYearFirst = given == null;
	}

	/** Reads a cell and learns from it. Returns false if it is no date. */
	public boolean observe(byte[] bytes, int from, int to, long line) {
		DateParser date = this.parser;
		if (!date.parse(bytes, from, to)) {
			return false;
		}
		if (this.first == null) {
			this.first = Cell.of(bytes, from, to, line);
			this.timesAlone = date.year < 0;
		}
		if (date.timed && this.firstTimed == null) {
			this.firstTimed = Cell.of(bytes, from, to, line);
			this.zoned = date.zoned;
		}
		if (this.timesAlone != (date.year < 0) || (date.timed && date.zoned != this.zoned)) {
			Cell other = Objects.requireNonNull((this.timesAlone != (date.year < 0)) ? this.first : this.firstTimed);
			contradict(Cell.of(bytes, from, to, line), "cannot be compared with " + other.cited()
					+ ", as only one has a date or a time zone. Write the column in one way.");
		}
		if (date.year < 0 && !date.halfDay && !date.zoned) {
			this.latestOfTwoParts = Math.max(this.latestOfTwoParts, date.hasSeconds ? -1 : date.nanos);
			this.earliestOfThreeParts = Math.min(this.earliestOfThreeParts,
					date.hasSeconds ? date.nanos : Long.MAX_VALUE);
			this.unpadded = (date.unpadded && this.unpadded == null) ? Cell.of(bytes, from, to, line) : this.unpadded;
		}
		this.mayBeYearFirst &= date.shortYearFirst;
		this.hasSureDates |= !date.eitherOrder;
		if (date.eitherOrder) {
			learnOrder(bytes, from, to, line);
		}
		return true;
	}

	private void learnOrder(byte[] bytes, int from, int to, long line) {
		DateParser date = this.parser;
		DateOrder shown = (date.first > MONTHS) ? DateOrder.DMY : (date.second > MONTHS) ? DateOrder.MDY : null;
		if (shown == null && this.order == null) {
			this.pairs.computeIfAbsent(date.year, (_) -> new BitSet()).set(pair());
			this.doubt = (this.doubt == null && date.first != date.second) ? Cell.of(bytes, from, to, line)
					: this.doubt;
		}
		else if (this.order == null) {
			this.order = shown;
			this.evidence = Cell.of(bytes, from, to, line);
		}
		else if (shown != null && shown != this.order) {
			contradict(Cell.of(bytes, from, to, line),
					"has the " + ((shown == DateOrder.DMY) ? "day" : "month") + " first, but "
							+ ((this.evidence != null)
									? this.evidence.cited() + " has not. Write the column in one way."
									: "the date parameter says otherwise. Correct one of them."));
		}
	}

	private void contradict(Cell cell, String message) {
		this.fault = (this.fault != null) ? this.fault
				: TableException.malformed(cell.line(), this.name, cell.quoted() + " " + message);
	}

	private int pair() {
		return (this.parser.first - 1) * MONTHS + this.parser.second - 1;
	}

	/** Reads a cell again, and learns nothing. Returns false if it is no date. */
	public boolean read(byte[] bytes, int from, int to) {
		return this.parser.parse(bytes, from, to);
	}

	/**
	 * Returns the order as far as it is known; where that is open, one that will do until
	 * it is settled.
	 */
	public DateOrder order() {
		return Objects.requireNonNullElse(this.order, DateOrder.DMY);
	}

	/**
	 * Returns 0 if the last cell is sure, and otherwise a number that it shares with
	 * cells which keep their order either way.
	 */
	public int doubt() {
		return (this.order == null && this.parser.eitherOrder && this.parser.first != this.parser.second) ? 1 + pair()
				: 0;
	}

	/** Returns the last cell's microseconds from 1970, read in an order if it can be. */
	public long micros(DateOrder assumed) {
		DateParser date = this.parser;
		boolean dayFirst = date.eitherOrder
				&& (date.first > MONTHS || (assumed == DateOrder.DMY && date.second <= MONTHS));
		long day = (date.year < 0) ? 0
				: LocalDate.of(date.year, dayFirst ? date.second : date.first, dayFirst ? date.first : date.second)
					.toEpochDay();
		return day * MICROS_A_DAY + Math.floorDiv(date.nanos, 1000);
	}

	/** Returns the last cell's nanoseconds beyond those. */
	public int nanos() {
		return Math.floorMod(this.parser.nanos, 1000);
	}

	/**
	 * To be called at the end of the file. It refuses dates whose order is not certain,
	 * and adds the lesser doubts.
	 */
	public void settle(Map<String, Long> doubts) {
		if (this.fault != null) {
			throw this.fault;
		}
		boolean mayBeDurations = this.latestOfTwoParts > this.earliestOfThreeParts;
		if (this.first != null && (mayBeDurations || this.mayBeYearFirst)) {
			doubts.putIfAbsent(mayBeDurations ? "time" : "year", this.first.line());
		}
		if (mayBeDurations && this.unpadded != null) {
			throw TableException.malformed(this.unpadded.line(), this.name, "the column has times such as "
					+ this.unpadded.quoted()
					+ " of both two and three parts, and two may be hours and minutes or minutes and seconds. Write all three in every cell.");
		}
		if (this.order == null && this.doubt != null && (this.hasSureDates || this.zoned
				|| this.pairs.values().stream().anyMatch(DateColumn::dependsOnOrder))) {
			throw TableException.malformed(this.doubt.line(), this.name, this.doubt.quoted()
					+ " may have the day or the month first, and no cell of the column shows which. Pass date=dmy or date=mdy"
					+ (this.mayBeYearFirst ? ", or date=ymd if the year is first." : "."));
		}
	}

	/**
	 * The pairs come by their first number, and agree with the other order while their
	 * second never falls.
	 */
	private static boolean dependsOnOrder(BitSet year) {
		int[] seconds = year.stream().map((pair) -> pair % MONTHS).toArray();
		return IntStream.range(1, seconds.length).anyMatch((i) -> seconds[i] < seconds[i - 1]);
	}

	/** Returns the order that was given or learnt, if any. */
	public @Nullable DateOrder taken() {
		return (this.order != null) ? this.order : this.parser.given;
	}

	public @Nullable Cell firstCell() {
		return this.first;
	}

}
