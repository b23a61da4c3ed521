package dev.requestarena.service.csv;

/**
 * A batch of rows, as ranges of UTF-8 bytes without their quoting. It belongs to its
 * reader's thread, and is overwritten when the reader moves on.
 */
public final class Rows {

	/** The most rows of a batch. */
	public static final int MAX = 256;

	private static final int MAX_CELLS = 2048;

	final int width;

	final int capacity;

	/** Each cell's start and end, row by row. */
	final int[] bounds;

	final long[] lines;

	final boolean[] verbatim;

	private final TextBuffer text;

	int count;

	Rows(TextBuffer text, int width) {
		this.text = text;
		this.width = width;
		this.capacity = Math.clamp(MAX_CELLS / width, 1, MAX);
		this.bounds = new int[2 * width * this.capacity];
		this.lines = new long[this.capacity];
		this.verbatim = new boolean[this.capacity];
	}

	public int count() {
		return this.count;
	}

	/** Returns the array that holds the cells, and {@link Words#PADDING} after them. */
	public byte[] bytes() {
		return this.text.bytes;
	}

	public int start(int row, int column) {
		return this.bounds[2 * (row * this.width + column)];
	}

	public int end(int row, int column) {
		return this.bounds[2 * (row * this.width + column) + 1];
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
		return this.verbatim[row];
	}

}
