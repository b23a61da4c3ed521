package dev.requestarena.service.csv;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/**
 * Parses one row, whatever it holds. This is the definition of the format, of which
 * {@link RowScanner} speeds up the common cases.
 */
final class RowParser {

	private static final int INCOMPLETE = -1;

	private final TextBuffer text;

	private final Dialect dialect;

	private final CsvLimits limits;

	/** Each cell's start and end, inside any quotes. */
	private int[] bounds = new int[32];

	/** For each cell, whether it holds doubled quotes. */
	private boolean[] escaped = new boolean[16];

	/** The names of the columns, once they are known. */
	List<String> names = List.of();

	int cells;

	/** Where the next row starts. */
	int next;

	long nextLine;

	boolean everyDelimiterSpaced;

	RowParser(TextBuffer text, Dialect dialect, CsvLimits limits) {
		this.text = text;
		this.dialect = dialect;
		this.limits = limits;
	}

	/** Changes no text. Returns false if the row goes on past the end of the buffer. */
	boolean parse(int from, long line) {
		byte[] bytes = this.text.bytes;
		this.cells = 0;
		this.nextLine = line;
		this.everyDelimiterSpaced = true;
		int at = from;
		while (true) {
			if (this.cells == this.limits.columns()) {
				throw this.limits.tooManyColumns(line);
			}
			at = (bytes[at] == '"') ? quotedCell(bytes, at) : plainCell(bytes, at);
			// What comes next may be a second quote, the rest of a cell, or CR's LF.
			if (at == INCOMPLETE || (at >= this.text.limit - 1 && !this.text.ended)) {
				return false;
			}
			if (bytes[at] != this.dialect.delimiter()) {
				break;
			}
			at++;
			this.everyDelimiterSpaced &= bytes[at] == ' ';
			at += (this.dialect.spaced() && bytes[at] == ' ') ? 1 : 0;
		}
		if (at - from > this.limits.rowBytes()) {
			throw this.limits.rowTooLarge(line);
		}
		this.next = this.text.afterLineEnd(at);
		this.nextLine++;
		return true;
	}

	private int plainCell(byte[] bytes, int start) {
		int limit = this.text.limit;
		int at = start;
		while (at < limit) {
			long word = Words.get(bytes, at);
			long stops = Words.equalTo(word, this.dialect.delimiter()) | Words.equalTo(word, '\n')
					| Words.equalTo(word, '\r');
			at += Words.first(stops);
			if (stops != 0) {
				break;
			}
		}
		at = Math.min(at, limit);
		checkSize(at - start, false);
		add(start, at, false);
		return at;
	}

	private int quotedCell(byte[] bytes, int opening) {
		int limit = this.text.limit;
		int doubled = 0;
		int at = nextQuote(bytes, opening + 1, limit);
		while (at < limit && bytes[at + 1] == '"') {
			doubled++;
			at = nextQuote(bytes, at + 2, limit);
		}
		checkSize(at - opening - 1 - doubled, true);
		if (at == limit) {
			if (this.text.ended) {
				throw fault("a quote opens here and is never closed. Close it, and double any quote inside a field.");
			}
			return INCOMPLETE;
		}
		int lines = TextBuffer.lineEnds(bytes, opening, at);
		int after = at + 1;
		while (bytes[after] == ' ') {
			after++;
		}
		if (after < limit && bytes[after] != this.dialect.delimiter() && bytes[after] != '\n' && bytes[after] != '\r') {
			throw fault("a quote opens here, and text follows the quote that closes it on line "
					+ (this.nextLine + lines) + ". Close each quoted field, and double any quote inside one.");
		}
		add(opening + 1, at, doubled > 0);
		this.nextLine += lines;
		return after;
	}

	private static int nextQuote(byte[] bytes, int from, int limit) {
		for (int at = from; at < limit; at += Long.BYTES) {
			long quotes = Words.equalTo(Words.get(bytes, at), '"');
			if (quotes != 0) {
				return Math.min(limit, at + Words.first(quotes));
			}
		}
		return limit;
	}

	private void checkSize(int bytes, boolean quoted) {
		if (bytes > this.limits.fieldBytes()) {
			throw inColumn(this.limits.fieldTooLarge(this.nextLine, quoted));
		}
	}

	private TableException fault(String message) {
		return inColumn(TableException.malformed(this.nextLine, message));
	}

	private TableException inColumn(TableException fault) {
		return (this.cells < this.names.size()) ? fault.with("column", this.names.get(this.cells)) : fault;
	}

	private void add(int start, int end, boolean doubledQuotes) {
		if (this.cells == this.escaped.length) {
			this.escaped = Arrays.copyOf(this.escaped, 2 * this.cells);
			this.bounds = Arrays.copyOf(this.bounds, 4 * this.cells);
		}
		this.bounds[2 * this.cells] = start;
		this.bounds[2 * this.cells + 1] = end;
		this.escaped[this.cells++] = doubledQuotes;
	}

	int start(int cell) {
		return this.bounds[2 * cell];
	}

	int end(int cell) {
		return this.bounds[2 * cell + 1];
	}

	boolean isBlank(int cell) {
		return Words.isBlank(this.text.bytes, start(cell), end(cell));
	}

	/** Counts the cells up to the last that is not blank. */
	int cellsInUse() {
		int used = this.cells;
		while (used > 0 && isBlank(used - 1)) {
			used--;
		}
		return used;
	}

	List<String> texts() {
		String[] texts = new String[this.cells];
		for (int cell = 0; cell < texts.length; cell++) {
			String raw = new String(this.text.bytes, start(cell), end(cell) - start(cell), StandardCharsets.UTF_8);
			texts[cell] = this.escaped[cell] ? raw.replace("\"\"", "\"") : raw;
		}
		return List.of(texts);
	}

	/** Undoes the doubling of quotes in the buffer itself, and returns the cell's end. */
	int unescape(int cell) {
		return this.escaped[cell] ? Words.undouble(this.text.bytes, start(cell), end(cell)) : end(cell);
	}

}
