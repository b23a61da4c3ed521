package dev.requestarena.service.table;

import java.io.IOException;

import dev.requestarena.container.FlatBytes;
import dev.requestarena.service.csv.Rows;
import dev.requestarena.service.csv.Words;
import dev.requestarena.service.reply.CsvWriter;
import dev.requestarena.service.reply.TableWriter;

/**
 * One row in the form that a sort keeps it in: the plain CSV of a reply. That is compact,
 * and most replies can copy it as it is.
 */
final class RowText {

	final Scratch text = new Scratch();

	private final int width;

	private final int[] starts;

	private final int[] ends;

	/** The cells that have been found so far. */
	private int cells;

	private int next;

	RowText(int width) {
		this.width = width;
		this.starts = new int[width];
		this.ends = new int[width];
	}

	void set(Rows rows, int row) {
		byte[] bytes = rows.bytes();
		reset(0);
		if (rows.isVerbatim(row)) {
			this.text.write(bytes, rows.start(row, 0), rows.end(row, this.width - 1) - rows.start(row, 0));
			return;
		}
		for (int column = 0; column < this.width; column++) {
			append(bytes, rows.start(row, column), rows.end(row, column));
		}
		this.text.size--;
	}

	/** Appends a cell and a comma. */
	private void append(byte[] bytes, int from, int to) {
		if (CsvWriter.needsQuotes(bytes, from, to)) {
			appendQuoted(bytes, from, to);
			return;
		}
		byte[] target = this.text.reserve(to - from + 1);
		int at = this.text.size;
		for (int copied = 0; copied < to - from; copied += Long.BYTES) {
			Words.set(target, at + copied, Words.get(bytes, from + copied));
		}
		target[at + to - from] = ',';
		this.text.size = at + to - from + 1;
	}

	private void appendQuoted(byte[] bytes, int from, int to) {
		this.text.write('"');
		for (int at = from; at < to; at++) {
			this.text.write(bytes[at]);
			if (bytes[at] == '"') {
				this.text.write('"');
			}
		}
		this.text.write('"');
		this.text.write(',');
	}

	void load(FlatBytes store, long reference) {
		store.copy(reference, reset(store.length(reference)), 0);
	}

	/** Returns the array that a row of this length is to be copied to. */
	byte[] reset(int length) {
		byte[] bytes = this.text.reset(length);
		this.text.size = length;
		this.cells = 0;
		this.next = 0;
		return bytes;
	}

	/** Finds a cell's start. Quotes in it stay doubled, which changes no order. */
	int start(int column) {
		if (this.cells <= column) {
			splitTo(column);
		}
		return this.starts[column];
	}

	/** To be called after {@link #start}. */
	int end(int column) {
		return this.ends[column];
	}

	private void splitTo(int column) {
		byte[] bytes = this.text.bytes;
		bytes[this.text.size] = ',';
		int at = this.next;
		for (int cell = this.cells; cell <= column; cell++) {
			if (bytes[at] == '"') {
				this.starts[cell] = at + 1;
				while (bytes[at] == '"') {
					at = find(bytes, at + 1, '"') + 1;
				}
				this.ends[cell] = at - 1;
			}
			else {
				this.starts[cell] = at;
				at = find(bytes, at, ',');
				this.ends[cell] = at;
			}
			at++;
		}
		this.cells = column + 1;
		this.next = at;
	}

	private static int find(byte[] bytes, int from, char character) {
		for (int at = from;; at += Long.BYTES) {
			long found = Words.equalTo(Words.get(bytes, at), character);
			if (found != 0) {
				return at + Words.first(found);
			}
		}
	}

	/** Writes the first cells; the others must be empty. The row cannot be used again. */
	void write(int columns, TableWriter writer) throws IOException {
		byte[] bytes = this.text.bytes;
		if (writer.csvRow(bytes, this.text.size - (this.width - columns))) {
			return;
		}
		for (int column = 0; column < columns; column++) {
			int start = start(column);
			boolean quoted = start > 0 && bytes[start - 1] == '"';
			writer.text(bytes, start, quoted ? Words.undouble(bytes, start, end(column)) : end(column));
		}
		writer.endRow();
	}

}
