package dev.requestarena.service.reply;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

import dev.requestarena.service.csv.Words;
import dev.requestarena.service.number.Decimal;

/**
 * Writes a table cell by cell, through one buffer. For one thread and one reply.
 */
public abstract sealed class TableWriter permits CsvWriter, JsonWriter {

	private static final int CAPACITY = 16 * 1024;

	private final OutputStream out;

	private final byte[] buffer = new byte[CAPACITY + Words.PADDING];

	private final byte[] digits = new byte[Decimal.MAX_DIGITS + 1];

	private int size;

	private MathContext precision = MathContext.UNLIMITED;

	TableWriter(OutputStream out) {
		this.out = out;
	}

	/** Writes a cell of UTF-8, from an array with {@link Words#PADDING} after it. */
	public abstract void text(byte[] bytes, int from, int to) throws IOException;

	/** Writes a cell that has no value. */
	public abstract void missing() throws IOException;

	public abstract void endRow() throws IOException;

	abstract void beginCell() throws IOException;

	/** Writes a number in full, with no exponent. Its scale must not be negative. */
	public final void number(Decimal value) throws IOException {
		beginCell();
		int end = this.digits.length;
		int first = value.writeDigits(this.digits, end);
		int point = end - value.scale();
		if (value.signum() < 0) {
			put('-');
		}
		if (first < point) {
			put(this.digits, first, point);
		}
		else {
			put('0');
		}
		if (point < end) {
			put('.');
			for (int at = point; at < end; at++) {
				put((at < first) ? '0' : this.digits[at]);
			}
		}
	}

	/** Writes a number of any size in full. */
	public final void number(BigDecimal value) throws IOException {
		beginCell();
		put(value.round(this.precision).toPlainString().getBytes(StandardCharsets.US_ASCII));
	}

	/** Has numbers rounded from now on to the digits that a reader takes. */
	public final void limitDigits() {
		this.precision = new MathContext(Decimal.MAX_DIGITS);
	}

	/**
	 * Writes a whole row that is already plain CSV, if that is this reply's form.
	 * @return whether it was written
	 */
	public boolean csvRow(byte[] bytes, int length) throws IOException {
		return false;
	}

	/** Ends the table, and hands the rest of it to the stream, which stays open. */
	public void finish() throws IOException {
		drain();
	}

	final void put(int character) throws IOException {
		if (this.size == CAPACITY) {
			drain();
		}
		this.buffer[this.size++] = (byte) character;
	}

	final void put(byte[] bytes, int from, int to) throws IOException {
		int at = from;
		while (to - at > CAPACITY - this.size) {
			int part = CAPACITY - this.size;
			System.arraycopy(bytes, at, this.buffer, this.size, part);
			at += part;
			this.size = CAPACITY;
			drain();
		}
		System.arraycopy(bytes, at, this.buffer, this.size, to - at);
		this.size += to - at;
	}

	final void put(byte[] bytes) throws IOException {
		put(bytes, 0, bytes.length);
	}

	private void drain() throws IOException {
		this.out.write(this.buffer, 0, this.size);
		this.size = 0;
	}

	/** Writes a cell of text. */
	public final void text(String text) throws IOException {
		byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
		text(Arrays.copyOf(bytes, bytes.length + Words.PADDING), 0, bytes.length);
	}

}
