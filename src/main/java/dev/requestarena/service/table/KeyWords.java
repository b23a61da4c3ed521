package dev.requestarena.service.table;

import java.util.Arrays;
import java.util.List;

import dev.requestarena.service.csv.Words;
import dev.requestarena.service.date.DateColumn;
import dev.requestarena.service.number.Decimal;
import dev.requestarena.service.number.Spelling;

/**
 * A row's keys as a series of words whose unsigned order is the order of the rows. No
 * row's series is the start of another's, so rows that agree so far end together.
 */
final class KeyWords {

	/** Above every value, in both directions. */
	private static final long MISSING = -1;

	/** A word of text ends in a byte that counts these, or says that more follow. */
	private static final int TEXT_BYTES = 7;

	/** A number's first word is a sign, an exponent, these digits, and a bit for more. */
	private static final int LEADING_DIGITS = 15;

	private static final int EXPONENT_SHIFT = 51;

	private static final int EXPONENT_BIAS = 2 * Decimal.MAX_SCALE;

	private final UsedColumn[] keys;

	private final byte[] digits = new byte[Decimal.MAX_DIGITS];

	long[] words = new long[16];

	int count;

	/**
	 * Which keys hold a cell that waits for its decimal mark or its order of day and
	 * month, and of what kind.
	 */
	private final StringBuilder doubts = new StringBuilder();

	KeyWords(List<UsedColumn> keys) {
		this.keys = keys.toArray(UsedColumn[]::new);
	}

	/** Works out at least this many words, or all that there are. */
	void encode(RowText row, int wanted) {
		this.doubts.setLength(0);
		this.count = 0;
		for (int i = 0; i < this.keys.length && this.count < wanted; i++) {
			UsedColumn key = this.keys[i];
			int column = key.place;
			int from = row.start(column);
			long flip = key.key.descending() ? -1 : 0;
			if (key.type == SortKey.Type.NUMBER) {
				addCell(i, key.numbers.read(row.text.bytes, from, row.end(column), 0), flip);
			}
			else if (key.numbers.missing.isGiven(row.text.bytes, from, row.end(column))) {
				add(MISSING);
			}
			else if (key.type == SortKey.Type.DATE) {
				addDate(i, row.text.bytes, from, row.end(column), flip);
			}
			else {
				addText(row.text.bytes, from, row.end(column), flip, wanted);
			}
		}
	}

	/** Rows with equal doubts keep their order whichever way those are settled. */
	String doubts() {
		return this.doubts.isEmpty() ? "" : this.doubts.toString();
	}

	int compareWith(KeyWords other) {
		return Arrays.compareUnsigned(this.words, 0, this.count, other.words, 0, other.count);
	}

	private void addText(byte[] bytes, int from, int to, long flip, int wanted) {
		if (Words.isBlank(bytes, from, to)) {
			add(MISSING);
			return;
		}
		for (int at = from; at < to && this.count < wanted; at += TEXT_BYTES) {
			long kept = ~(-1L >>> (Byte.SIZE * Math.min(to - at, TEXT_BYTES)));
			add(((Long.reverseBytes(Words.get(bytes, at)) & kept) | Math.min(to - at, TEXT_BYTES + 1)) ^ flip);
		}
	}

	private void addDate(int key, byte[] bytes, int from, int to, long flip) {
		DateColumn dates = this.keys[key].dates;
		if (!dates.read(bytes, from, to)) {
			add(MISSING);
			return;
		}
		if (dates.doubt() != 0) {
			this.doubts.append((char) key).append((char) dates.doubt());
		}
		add(((dates.micros(dates.order()) << 1) | Integer.signum(dates.nanos())) ^ Long.MIN_VALUE ^ flip);
		if (dates.nanos() > 0) {
			add(dates.nanos() ^ flip);
		}
	}

	private void addCell(int key, Spelling spelling, long flip) {
		// Every other cell has been seen to be a number. A quote in a missing one is
		// doubled here.
		if (spelling == Spelling.MISSING || spelling == Spelling.TEXT) {
			add(MISSING);
			return;
		}
		if (spelling.isEither()) {
			this.doubts.append((char) key).append((spelling == Spelling.EITHER_POINT) ? '.' : ',');
		}
		Decimal value = this.keys[key].numbers.value();
		long direction = flip ^ (value.high() >> 63);
		long magnitude = Math.abs(value.low());
		if (value.signum() == 0) {
			add(Long.MIN_VALUE ^ flip);
		}
		else if (value.fitsLong() && magnitude > 0 && magnitude < Decimal.tenTo(LEADING_DIGITS)) {
			int length = Decimal.digitsOf(magnitude);
			add(head(length - value.scale(), magnitude * Decimal.tenTo(LEADING_DIGITS - length)) ^ direction);
		}
		else {
			addLongNumber(value, direction);
		}
	}

	private void addLongNumber(Decimal value, long direction) {
		int first = value.writeDigits(this.digits, this.digits.length);
		long second = digitsAt(first + LEADING_DIGITS, Decimal.LONG_DIGITS);
		long third = digitsAt(first + LEADING_DIGITS + Decimal.LONG_DIGITS, Decimal.LONG_DIGITS);
		boolean more = (second | third) != 0;
		long head = head(this.digits.length - first - value.scale(), digitsAt(first, LEADING_DIGITS));
		add((head | (more ? 1 : 0)) ^ direction);
		if (more) {
			add(second ^ direction);
			add(third ^ direction);
		}
	}

	private long digitsAt(int from, int length) {
		long value = 0;
		for (int at = from; at < from + length; at++) {
			value = 10 * value + ((at < this.digits.length) ? this.digits[at] - '0' : 0);
		}
		return value;
	}

	private static long head(int exponent, long leadingDigits) {
		return Long.MIN_VALUE | ((long) (exponent + EXPONENT_BIAS) << EXPONENT_SHIFT) | (leadingDigits << 1);
	}

	private void add(long word) {
		if (this.count == this.words.length) {
			this.words = Arrays.copyOf(this.words, 2 * this.count);
		}
		this.words[this.count++] = word;
	}

}
