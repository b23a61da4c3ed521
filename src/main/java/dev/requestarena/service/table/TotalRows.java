package dev.requestarena.service.table;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import dev.requestarena.service.csv.Cell;
import dev.requestarena.service.csv.Rows;
import dev.requestarena.service.csv.TableException;
import dev.requestarena.service.csv.Words;
import dev.requestarena.service.number.Decimal;
import dev.requestarena.service.number.DecimalMark;
import dev.requestarena.service.number.NumberColumn;
import dev.requestarena.service.number.ShortNumbers;
import dev.requestarena.service.number.Spelling;
import org.jspecify.annotations.Nullable;

/**
 * Notices the cells of a column that are sums of others: of the rows since the last such
 * cell, of all rows above the last, or of all rows below the first. Floating point is
 * enough for that. Each match has odds against its being a coincidence, which grow with
 * its digits and with the number of rows that it adds up.
 */
final class TotalRows {

	/** These odds refuse a total at either end, and their square refuses one anywhere. */
	private static final double IMPLAUSIBLE = 1000;

	/** Lesser odds pass in silence amid a file: any list of numbers starts 1, 2, 3. */
	private static final double WORTH_NOTING = 100;

	/**
	 * A value of so few times what it has in common with its neighbour may be a price
	 * times a quantity.
	 */
	private static final int FEW_STEPS = 10;

	/** Rows with no value, such as a note of the source, may follow a total. */
	private static final int MOST_NOTES = 5;

	/** More say nothing new, and a column of small numbers is full of them. */
	private static final int MOST_SUBTOTALS = 100;

	/** No label is needed, but one settles a match that could be a coincidence. */
	private static final Pattern LABEL = Pattern
		.compile("(?iu)\\s*((grand|overall) +|sub-?)?(total[set]?|totaal|sum(me|a)?"
				+ "|(ins)?gesamt(summe)?|celkem|razem|toplam|итого|всего|合計|合计|总计)( +(général|general|geral))?\\s*:?\\s*");

	/** What floating point may lose of a sum. */
	private static final double EXACT = 1e-9;

	private static final double[] UNITS = IntStream.range(0, 32).mapToDouble((scale) -> Math.pow(10, -scale)).toArray();

	/** The batch's cells as {@link ShortNumbers}. */
	final long[] packed = new long[Rows.MAX];

	/** Its other cells with a decimal point and with a comma, by turns, or NaN. */
	private final double[] others = new double[2 * Rows.MAX];

	private final NumberColumn numbers;

	private final int column;

	/** The sum of the batch, or NaN if a cell is not short or may be a subtotal. */
	private double batchSum;

	/** The sum and count of the values since the last subtotal, and of those above. */
	private double section;

	private long addends;

	private double closed;

	private long closedAddends;

	/** What the sum gains if the mark proves to be a comma. */
	private double gain;

	private double previous;

	private boolean bothSigns;

	private int subtotals;

	private long rows;

	private @Nullable Total first;

	private @Nullable Total last;

	private @Nullable Total best;

	TotalRows(NumberColumn numbers, int column) {
		this.numbers = numbers;
		this.column = column;
	}

	/** Starts a batch, and tells whether its cells need no further look. */
	boolean readShort(Rows batch) {
		long sum = 0;
		long any = 0;
		long all = -1;
		for (int row = 0; row < batch.count(); row++) {
			long number = this.numbers.readShort(batch.bytes(), batch.start(row, this.column),
					batch.end(row, this.column));
			this.packed[row] = number;
			sum += ShortNumbers.unscaled(number);
			any |= number;
			all &= number;
		}
		// Positive cells of one scale, far below the sum above them, cannot equal it.
		boolean small = any >>> 56 == 0 && ShortNumbers.scale(any ^ all) == 0
				&& this.section > 2.0 * ShortNumbers.unscaled(any);
		this.batchSum = small ? (double) sum * UNITS[ShortNumbers.scale(any)] : sumUnlessMatch(batch.count());
		return !Double.isNaN(this.batchSum);
	}

	private double sumUnlessMatch(int count) {
		double sum = this.section;
		long signs = 0;
		long sign = (this.previous < 0) ? -1 : 0;
		for (int row = 0; row < count; row++) {
			long number = this.packed[row];
			double value = (double) ShortNumbers.unscaled(number) * UNITS[ShortNumbers.scale(number)];
			if (number == ShortNumbers.NONE || Math.abs(value - sum) <= EXACT * Math.abs(value)) {
				return Double.NaN;
			}
			sum += value;
			signs |= number ^ sign;
		}
		this.bothSigns |= this.first != null && signs < 0;
		return (this.first != null) ? sum - this.section : Double.NaN;
	}

	/** Notes the cell that the column has just read, which is not short. */
	void set(int row, Spelling spelling) {
		Decimal number = this.numbers.value();
		double value = (spelling != Spelling.PLAIN && !spelling.isEither()) ? Double.NaN
				: (number.fitsLong() && number.scale() >= 0 && number.scale() < UNITS.length)
						? (double) number.low() * UNITS[number.scale()] : number.toBigDecimal().doubleValue();
		this.others[2 * row] = (spelling == Spelling.EITHER_COMMA) ? 1000 * value : value;
		this.others[2 * row + 1] = (spelling == Spelling.EITHER_POINT) ? 1000 * value : value;
	}

	private double valueOf(int row) {
		long number = this.packed[row];
		return (number != ShortNumbers.NONE)
				? (double) ShortNumbers.unscaled(number) * UNITS[ShortNumbers.scale(number)]
				: this.others[2 * row + ((this.numbers.mark() == DecimalMark.COMMA) ? 1 : 0)];
	}

	/** Ends a batch, whose last value may prove to be the file's. */
	void add(Rows batch) {
		this.section += (this.numbers.mark() == DecimalMark.COMMA) ? this.gain : 0;
		this.gain = (this.numbers.mark() != null) ? 0 : this.gain;
		int end = batch.count() - 1;
		while (end >= 0 && Double.isNaN(valueOf(end))) {
			end--;
		}
		for (int row = 0; Double.isNaN(this.batchSum) && row < end; row++) {
			add(batch, row);
		}
		if (end >= 0) {
			this.section += Double.isNaN(this.batchSum) ? 0 : this.batchSum - valueOf(end);
			this.last = null;
			// The rows above with their subtotals, those without, and the last section.
			for (int times = 2; times >= 0 && this.last == null; times--) {
				double sum = this.section + times * this.closed;
				if (Math.abs(valueOf(end) - sum) <= 1 + EXACT * Math.abs(sum)) {
					this.last = match(cellAt(batch, end), sum, this.addends + ((times > 0) ? this.closedAddends : 0),
							times == 2);
				}
			}
			add(batch, end);
		}
		this.rows += batch.count();
	}

	private void add(Rows batch, int row) {
		double value = valueOf(row);
		if (Double.isNaN(value) || value == 0) {
			return;
		}
		if (this.first == null
				|| (Math.abs(value - this.section) <= EXACT * Math.abs(value) && this.subtotals++ < MOST_SUBTOTALS)) {
			startSection(cellAt(batch, row));
		}
		else {
			this.section += value;
			this.addends++;
		}
		if (this.packed[row] == ShortNumbers.NONE && this.numbers.mark() == null) {
			this.gain += this.others[2 * row + 1] - value;
		}
		this.bothSigns |= value * this.previous < 0;
		this.previous = value;
	}

	/** Takes the first value, or a subtotal. */
	private void startSection(Total cell) {
		Total match = (this.addends > 1) ? match(cell, this.section, this.addends, false) : null;
		if (match != null
				&& match.odds > ((this.best != null) ? this.best.odds : this.bothSigns ? IMPLAUSIBLE : WORTH_NOTING)) {
			this.best = match;
		}
		this.closed += this.section;
		this.closedAddends += this.addends;
		this.section = (this.first == null) ? cell.value : 0;
		this.addends = (this.first == null) ? 1 : 0;
		this.first = Objects.requireNonNullElse(this.first, cell);
	}

	private Total cellAt(Rows batch, int row) {
		int label = 0;
		while (Words.isBlank(batch.bytes(), batch.start(row, label), batch.end(row, label))) {
			label++;
		}
		this.numbers.read(batch.bytes(), batch.start(row, this.column), batch.end(row, this.column), 0);
		return new Total(Cell.of(batch, row, label), this.rows + row, valueOf(row), this.numbers.value().scale(), 0,
				false);
	}

	/** Compares a cell with a sum, to its last digit and the rounding of that. */
	private @Nullable Total match(Total cell, double sum, long count, boolean whole) {
		double unit = Math.pow(10, -cell.scale);
		double slack = Math.max(1e-11 * Math.abs(sum), ((cell.scale > 0) ? 1.5 : 0.5) * unit);
		if (this.first == null || count == 0 || !Double.isFinite(sum) || Math.abs(cell.value - sum) > slack) {
			return null;
		}
		BigInteger units = BigInteger.valueOf(Math.max(1, Math.round(Math.abs(cell.value) / unit)));
		long steps = units.divide(units.gcd(BigInteger.valueOf(Math.round(this.previous / unit)))).longValue();
		long digits = (steps > FEW_STEPS) ? new BigDecimal(units).stripTrailingZeros().unscaledValue().longValue() : 0;
		double others = Math.min(Math.min(count, steps), this.bothSigns ? 2 : count) - 1.0;
		double odds = others * others * Math.max(steps, digits);
		if (LABEL.matcher(cell.label.text()).matches()
				&& (cell.row == this.first.row || !cell.label.text().equals(this.first.label.text()))) {
			odds = Double.MAX_VALUE;
		}
		else if (this.bothSigns) {
			// Such a sum is no larger than its parts, and can turn up anywhere.
			odds = Math.min(odds, 2 * IMPLAUSIBLE);
		}
		return (odds > 0) ? new Total(cell.label, cell.row, cell.value, cell.scale, odds, whole) : null;
	}

	/** Refuses a total that is no coincidence, and notes one that may be. */
	void settle(TableOptions options, Map<String, Long> doubts) {
		long below = this.addends + this.closedAddends - 1;
		Total top = (this.first == null || this.first.row > 0 || below < 2) ? null
				: match(this.first, this.section + 2 * this.closed - this.first.value, below, true);
		Total end = (this.last != null && this.rows - this.last.row <= 1 + MOST_NOTES) ? this.last : top;
		Stream.of(end, this.last, this.best)
			.filter(Objects::nonNull)
			.max(Comparator.comparingDouble(Total::odds))
			.ifPresent((total) -> {
				if (!options.totalsAreData() && total.odds >= Math.pow(IMPLAUSIBLE, (end != null) ? 1 : 2)) {
					String remedy = (!total.equals(end) || !total.whole) ? "Remove totals and subtotals from the file"
							: (total.row == 0) ? "Pass skip=" + (options.csv().skip() + 1) + " to leave it out"
									: "Pass footer=" + (Math.max(options.csv().footer(), 0) + this.rows - total.row)
											+ " to leave out the lines from here on";
					throw TableException.malformed(total.label.line(), this.numbers.name,
							"the row that starts with " + total.label.quoted() + " holds the sum of other rows. "
									+ remedy + ", or pass totals=data if it is data.");
				}
				doubts.putIfAbsent("total", total.label.line());
			});
	}

	/**
	 * A cell that may be a total.
	 *
	 * @param label the first text of its row
	 * @param whole whether it sums all other rows, so that none of those is a subtotal
	 */
	private record Total(Cell label, long row, double value, int scale, double odds, boolean whole) {
	}

}
