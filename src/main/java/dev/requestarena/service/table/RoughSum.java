package dev.requestarena.service.table;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.IntStream;

import dev.requestarena.service.csv.Words;
import dev.requestarena.service.number.Decimal;
import dev.requestarena.service.number.NumberColumn;
import dev.requestarena.service.number.ShortNumbers;
import dev.requestarena.service.number.Spelling;

/**
 * A whole column's sum in floating point, which is enough to tell whether one of its
 * cells is the total of the others.
 */
final class RoughSum {

	private static final double[] UNITS = IntStream.range(0, 32).mapToDouble((scale) -> Math.pow(10, -scale)).toArray();

	private final NumberColumn numbers;

	/** By the spelling of the cells, with any doubtful mark taken as the decimal one. */
	private final Map<Spelling, double[]> sums = new EnumMap<>(Spelling.class);

	private double shortSum;

	RoughSum(NumberColumn numbers) {
		this.numbers = numbers;
	}

	/** Returns the value of a packed number, or 0 for none. */
	static double valueOf(long packed) {
		return (packed != ShortNumbers.NONE)
				? (double) ShortNumbers.unscaled(packed) * UNITS[ShortNumbers.scale(packed)] : 0;
	}

	void addShort(double sum) {
		this.shortSum += sum;
	}

	/** Adds the cell that the column has just read, if it is a finite number. */
	void addLast(Spelling spelling) {
		if (spelling == Spelling.PLAIN || spelling == Spelling.EITHER_POINT || spelling == Spelling.EITHER_COMMA) {
			this.sums.computeIfAbsent(spelling, (_) -> new double[1])[0] += last();
		}
	}

	private double last() {
		Decimal value = this.numbers.value();
		return (value.fitsLong() && value.scale() >= 0 && value.scale() < UNITS.length)
				? (double) value.low() * UNITS[value.scale()] : value.toBigDecimal().doubleValue();
	}

	/**
	 * Tells whether one cell of the settled column is the sum of the others, to its last
	 * digit.
	 */
	boolean isTotalOfTheRest(String cell) {
		byte[] bytes = cell.getBytes(StandardCharsets.UTF_8);
		if (this.numbers.read(Arrays.copyOf(bytes, bytes.length + Words.PADDING), 0, bytes.length,
				0) != Spelling.PLAIN) {
			return false;
		}
		double all = this.shortSum;
		for (Map.Entry<Spelling, double[]> sum : this.sums.entrySet()) {
			all += sum.getValue()[0]
					* ((sum.getKey() != Spelling.PLAIN && this.numbers.isThousands(sum.getKey())) ? 1000 : 1);
		}
		int scale = this.numbers.value().scale();
		return Math.abs(all - 2 * last()) <= Math.max(1e-11 * Math.abs(all),
				Math.pow(10, -scale) * ((scale > 0) ? 1.5 : 0.5));
	}

}
