package dev.requestarena.service.table;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Set;

import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.container.FlatKeyTable;
import dev.requestarena.container.PmrHashMap;
import dev.requestarena.service.number.Decimal;
import dev.requestarena.service.number.ShortNumbers;
import dev.requestarena.service.reply.TableWriter;

/**
 * The sum, least, greatest and count of some numbers, beside each key of a table. Only
 * those that the operations need are kept.
 */
final class Totals {

	/** A decimal is a state, then its low word, then its high word if it is wide. */
	private static final int DECIMAL_FIELDS = 3;

	/** A state is zero for no value, or else the scale plus one, perhaps with this. */
	private static final long WIDE = 1L << 32;

	/** So few keys are totalled on the heap for a batch, and then written once. */
	static final int FEW_KEYS = 64;

	private static final int ABSENT = -1;

	/** Enough to tell apart any two doubles. */
	private static final int MEAN_DIGITS = 17;

	final FlatKeyTable table;

	private final int sum;

	private final int min;

	private final int max;

	private final int count;

	/** For each of a few keys, the state of its sum and the low word. */
	private final long[] near = new long[2 * FEW_KEYS];

	private final Decimal held = new Decimal();

	private final Decimal incoming = new Decimal();

	/** What has been carried out of the sums that outgrew their fields, by key. */
	private final PmrHashMap<Integer, BigDecimal> carried;

	Totals(FlatKeyTable table, int firstField, Set<Operation> operations, Workspace space) {
		this.table = table;
		this.carried = space
			.make((allocator) -> new PmrHashMap<>(ElementTypes.INT, ElementTypes.of(BigDecimal.class), allocator));
		int sumFields = needsSum(operations) ? DECIMAL_FIELDS : 0;
		int minFields = operations.contains(Operation.MIN) ? DECIMAL_FIELDS : 0;
		this.sum = (sumFields > 0) ? firstField : ABSENT;
		this.min = (minFields > 0) ? firstField + sumFields : ABSENT;
		this.max = operations.contains(Operation.MAX) ? firstField + sumFields + minFields : ABSENT;
		this.count = operations.contains(Operation.MEAN) ? firstField + fieldsFor(operations) - 1 : ABSENT;
	}

	static int fieldsFor(Set<Operation> operations) {
		int decimals = (needsSum(operations) ? 1 : 0) + (operations.contains(Operation.MIN) ? 1 : 0)
				+ (operations.contains(Operation.MAX) ? 1 : 0);
		return DECIMAL_FIELDS * decimals + (operations.contains(Operation.MEAN) ? 1 : 0);
	}

	static boolean needsSum(Set<Operation> operations) {
		return operations.contains(Operation.SUM) || operations.contains(Operation.MEAN);
	}

	/**
	 * Takes in {@link ShortNumbers} for as long as each has the scale of its sum, and the
	 * sum fits a long.
	 * @return the index of the first that was left
	 */
	int addShort(int[] keys, long[] numbers, int from, int to) {
		int end = (this.sum != ABSENT) ? sumShort(keys, numbers, from, to) : from;
		while (this.sum == ABSENT && end < to && numbers[end] != ShortNumbers.NONE) {
			end++;
		}
		for (int i = from; this.min != ABSENT && i < end; i++) {
			keepExtreme(keys[i], this.min, ShortNumbers.unscaled(numbers[i]), ShortNumbers.scale(numbers[i]), -1);
		}
		for (int i = from; this.max != ABSENT && i < end; i++) {
			keepExtreme(keys[i], this.max, ShortNumbers.unscaled(numbers[i]), ShortNumbers.scale(numbers[i]), 1);
		}
		for (int i = from; this.count != ABSENT && i < end; i++) {
			addCount(keys[i], 1);
		}
		return end;
	}

	static boolean areFew(int keys, int rows) {
		return keys <= FEW_KEYS && 4 * keys <= rows;
	}

	private int sumAmongFew(int[] keys, long[] numbers, int to) {
		long[] sums = this.near;
		int count = this.table.size();
		for (int key = 0; key < count; key++) {
			sums[2 * key] = this.table.get(key, this.sum);
			sums[2 * key + 1] = this.table.get(key, this.sum + 1);
		}
		int end = 0;
		for (; end < to; end++) {
			int at = 2 * keys[end];
			long unscaled = ShortNumbers.unscaled(numbers[end]);
			long after = sums[at + 1] + unscaled;
			if (numbers[end] == ShortNumbers.NONE || sums[at] != ShortNumbers.scale(numbers[end]) + 1L
					|| overflowed(sums[at + 1], unscaled)) {
				break;
			}
			sums[at + 1] = after;
		}
		for (int key = 0; key < count; key++) {
			this.table.set(key, this.sum + 1, sums[2 * key + 1]);
		}
		return end;
	}

	private static boolean overflowed(long before, long added) {
		return ((before ^ (before + added)) & (added ^ (before + added))) < 0;
	}

	private int sumShort(int[] keys, long[] numbers, int from, int to) {
		FlatKeyTable sums = this.table;
		int field = this.sum;
		int start = (from == 0 && areFew(sums.size(), to)) ? sumAmongFew(keys, numbers, to) : from;
		for (int i = start; i < to; i++) {
			int key = keys[i];
			long unscaled = ShortNumbers.unscaled(numbers[i]);
			long wanted = ShortNumbers.scale(numbers[i]) + 1L;
			long state = sums.get(key, field);
			// One branch covers a first value and a further one at the same scale.
			if (numbers[i] == ShortNumbers.NONE || state * (state - wanted) != 0) {
				return i;
			}
			long before = sums.getAndAdd(key, field + 1, unscaled);
			if (overflowed(before, unscaled)) {
				sums.set(key, field + 1, before);
				return i;
			}
			if (state == 0) {
				sums.set(key, field, wanted);
			}
		}
		return to;
	}

	/** Takes in a number whose scale is not negative. */
	boolean add(int key, Decimal value) {
		keepExtreme(key, this.min, value, -1);
		keepExtreme(key, this.max, value, 1);
		addCount(key, 1);
		return addToSum(key, value);
	}

	/** Takes in the totals of numbers that all have one scale, at another scale. */
	boolean addAll(int key, Totals other, int otherKey, int scale) {
		if (other.load(otherKey, other.min)) {
			keepExtreme(key, this.min, other.held.setScale(scale), -1);
		}
		if (other.load(otherKey, other.max)) {
			keepExtreme(key, this.max, other.held.setScale(scale), 1);
		}
		addCount(key, (other.count != ABSENT) ? other.table.get(otherKey, other.count) : 0);
		return !other.load(otherKey, other.sum) || addToSum(key, other.held.setScale(scale));
	}

	private void addCount(int key, long more) {
		if (this.count != ABSENT) {
			this.table.getAndAdd(key, this.count, more);
		}
	}

	private boolean addToSum(int key, Decimal value) {
		if (this.sum == ABSENT) {
			return true;
		}
		if (!load(key, this.sum)) {
			this.held.set(value);
		}
		else if (!this.held.add(value)) {
			return carry(key, value);
		}
		store(key, this.sum, this.held);
		return true;
	}

	/**
	 * Values of very different sizes need more digits than a sum's fields have. Only its
	 * whole part is limited.
	 */
	private boolean carry(int key, Decimal value) {
		BigDecimal total = value.toBigDecimal().add(exactSum(key));
		this.carried.insertOrAssign(key, total);
		store(key, this.sum, this.held.set(0, 0));
		return total.precision() - total.scale() <= Decimal.MAX_DIGITS;
	}

	private BigDecimal exactSum(int key) {
		load(key, this.sum);
		return this.held.toBigDecimal().add(this.carried.getOrDefault(key, BigDecimal.ZERO));
	}

	private void keepExtreme(int key, int field, long unscaled, int scale, int direction) {
		if (this.table.get(key, field) != scale + 1) {
			keepExtreme(key, field, this.incoming.set(unscaled, scale), direction);
		}
		else if ((direction > 0) ? unscaled > this.table.get(key, field + 1)
				: unscaled < this.table.get(key, field + 1)) {
			this.table.set(key, field + 1, unscaled);
		}
	}

	private void keepExtreme(int key, int field, Decimal value, int direction) {
		if (field != ABSENT && (!load(key, field) || value.compareWith(this.held) * direction > 0)) {
			store(key, field, value);
		}
	}

	private boolean load(int key, int field) {
		long state = (field != ABSENT) ? this.table.get(key, field) : 0;
		if (state == 0) {
			return false;
		}
		long low = this.table.get(key, field + 1);
		this.held.set((state >= WIDE) ? this.table.get(key, field + 2) : low >> 63, low, (int) state - 1);
		return true;
	}

	private void store(int key, int field, Decimal value) {
		this.table.set(key, field, (value.scale() + 1) | (value.fitsLong() ? 0 : WIDE));
		this.table.set(key, field + 1, value.low());
		this.table.set(key, field + 2, value.high());
	}

	boolean hasValue(int key) {
		return load(key, Math.max(this.sum, Math.max(this.min, this.max)));
	}

	void write(int key, Operation operation, TableWriter writer) throws IOException {
		int field = (operation == Operation.MIN) ? this.min : (operation == Operation.MAX) ? this.max : this.sum;
		if (!load(key, field)) {
			writer.missing();
		}
		else if (operation == Operation.MEAN) {
			writer.number(mean(exactSum(key), this.table.get(key, this.count)));
		}
		else if (operation == Operation.SUM && !this.carried.isEmpty()) {
			writer.number(exactSum(key));
		}
		else {
			writer.number(this.held);
		}
	}

	private static BigDecimal mean(BigDecimal total, long values) {
		MathContext digits = new MathContext(Math.clamp(total.precision() + 2L, MEAN_DIGITS, Decimal.MAX_DIGITS));
		BigDecimal mean = total.divide(BigDecimal.valueOf(values), digits).stripTrailingZeros();
		return mean.setScale(Math.max(mean.scale(), 0));
	}

}
