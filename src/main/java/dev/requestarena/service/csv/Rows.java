package dev.requestarena.service.csv;

import java.nio.charset.StandardCharsets;

/**
 * A batch of rows, as ranges of UTF-8 bytes without their quoting. It belongs to its
 * reader's thread, and is overwritten when the reader moves on.
 */
public final class Rows {

	/** The most rows of a batch. */
	public static final int MAX = 128;

	private static final int MAX_CELLS = 1024;

	final int width;

	final int capacity;

	/**
	 * A cell lies between two neighbours here. The array starts with the scanner's index,
	 * which serves a plain row as it is, and goes on with a pair for each cell of others.
	 */
	final int[] edges;

	/** Where each row's edges start. */
	private final int[] bases;

	private final long[] lines;

	private final TextBuffer text;

	private final boolean commas;

	int count;

	Rows(TextBuffer text, int width, char delimiter) {
		this.text = text;
		this.width = width;
		this.commas = delimiter == ',';
		this.capacity = Math.clamp(MAX_CELLS / width, 1, MAX);
		this.edges = new int[MarkIndex.PLACES + 2 * width * this.capacity];
		this.bases = new int[this.capacity];
		this.lines = new long[this.capacity];
	}

	/** Returns where the next row's pairs of edges go, if it is not plain. */
	int nextPairs() {
		return MarkIndex.PLACES + 2 * this.width * this.count;
	}

	void set(int row, int base, long line) {
		this.bases[row] = base;
		this.lines[row] = line;
	}

	void remove(int row) {
		this.count--;
		System.arraycopy(this.bases, row + 1, this.bases, row, this.count - row);
		System.arraycopy(this.lines, row + 1, this.lines, row, this.count - row);
	}

	public int width() {
		return this.width;
	}

	public String text(int row, int column) {
		return new String(bytes(), start(row, column), end(row, column) - start(row, column), StandardCharsets.UTF_8);
	}

	public int count() {
		return this.count;
	}

	/** Returns the array that holds the cells, and {@link Words#PADDING} after them. */
	public byte[] bytes() {
		return this.text.bytes;
	}

	public int start(int row, int column) {
		return this.edges[edgeBefore(row, column)] + 1;
	}

	public int end(int row, int column) {
		return this.edges[edgeBefore(row, column) + 1];
	}

	private int edgeBefore(int row, int column) {
		int base = this.bases[row];
		return base + ((base < MarkIndex.PLACES) ? column : 2 * column);
	}

	/** Returns the line of the file that a row starts on, from 1. */
	public long line(int row) {
		return this.lines[row];
	}

	/**
	 * Tells whether the bytes from a row's first cell to its last are known to be its
	 * cells joined by commas, with no cell that would need quotes.
	 */
	public boolean isVerbatim(int row) {
		return this.commas && this.bases[row] < MarkIndex.PLACES;
	}

}
