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
		if (this.dialect.syntax().startsComment(bytes, from, this.text.limit)) {
			int end = this.text.endOfLine(from);
			add(from, from, false);
			return (end < this.text.limit - 1 || this.text.ended) && endRow(end);
		}
		int at = skipAligningSpaces(bytes, from);
		while (true) {
			if (this.cells == this.limits.columns()) {
				throw this.limits.tooManyColumns(line);
			}
			at = (bytes[at] == '"' && this.dialect.syntax().hasQuotes()) ? quotedCell(bytes, at) : plainCell(bytes, at);
			int after = (at != INCOMPLETE) ? skipAligningSpaces(bytes, at) : at;
			// What comes next may be a second quote, the rest of a cell, or CR's LF.
			if (at == INCOMPLETE || (after >= this.text.limit - 1 && !this.text.ended)) {
				return false;
			}
			if (after > at) {
				at = after;
				if (at == this.text.limit || bytes[at] == '\n' || bytes[at] == '\r') {
					break;
				}
				continue;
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
		return endRow(at);
	}

	private boolean endRow(int at) {
		this.next = this.text.afterLineEnd(at);
		this.nextLine++;
		return true;
	}

	/**
	 * Where a space is the delimiter, a run of them is one, and those at a line's ends
	 * are none.
	 */
	private int skipAligningSpaces(byte[] bytes, int from) {
		int at = from;
		while (this.dialect.delimiter() == ' ' && bytes[at] == ' ') {
			at++;
		}
		return at;
	}

	private boolean isEscape(byte[] bytes, int at) {
		return bytes[at] == '\\' && this.dialect.syntax().backslash() && at + 1 < this.text.limit
				&& (bytes[at + 1] == this.dialect.delimiter() || "\"\\\r\n".indexOf(bytes[at + 1]) >= 0);
	}

	private int plainCell(byte[] bytes, int start) {
		int at = nextStop(bytes, start, false);
		checkSize(at - start, false);
		add(start, at, false);
		this.nextLine += this.dialect.syntax().backslash() ? TextBuffer.lineEnds(bytes, start, at) : 0;
		return at;
	}

	private int quotedCell(byte[] bytes, int opening) {
		int limit = this.text.limit;
		int doubled = 0;
		int at = nextStop(bytes, opening + 1, true);
		while (at < limit && bytes[at + 1] == '"') {
			doubled++;
			at = nextStop(bytes, at + 2, true);
		}
		checkSize(at - opening - 1 - doubled, true);
		if (at == limit) {
			if (this.text.ended) {
				throw fault("a quote opens here and is never closed. Close it, and double any quote inside a field."
						+ otherSyntax(bytes, opening, at));
			}
			return INCOMPLETE;
		}
		int lines = TextBuffer.lineEnds(bytes, opening, at);
		int after = at + 1;
		while ((bytes[after] == ' ' || bytes[after] == '\t') && bytes[after] != this.dialect.delimiter()) {
			after++;
		}
		if (after < limit && bytes[after] != this.dialect.delimiter() && bytes[after] != '\n' && bytes[after] != '\r') {
			throw fault("a quote opens here, and text follows the quote that closes it on line "
					+ (this.nextLine + lines) + ". Close each quoted field, and double any quote inside one."
					+ otherSyntax(bytes, opening, at));
		}
		add(opening + 1, at, doubled > 0);
		this.nextLine += lines;
		return after;
	}

	private String otherSyntax(byte[] bytes, int opening, int closing) {
		for (int at = opening; at < closing && !this.dialect.syntax().backslash(); at++) {
			if (bytes[at] == '\\' && bytes[at + 1] == '"') {
				return " If the file writes a quote as \\\", pass escape=backslash.";
			}
		}
		return " If its quotes are only text, pass quote=none.";
	}

	/**
	 * Finds the next quote, or else the next delimiter or line end, that is not escaped.
	 */
	private int nextStop(byte[] bytes, int from, boolean quote) {
		int at = from;
		while (at < this.text.limit) {
			long word = Words.get(bytes, at);
			int stop = Words.first(quote ? Words.equalTo(word, '"') : Words.equalTo(word, this.dialect.delimiter())
					| Words.equalTo(word, '\n') | Words.equalTo(word, '\r'));
			int escape = this.dialect.syntax().backslash() ? Words.first(Words.equalTo(word, '\\')) : Long.BYTES;
			at += Math.min(stop, escape);
			if (escape < stop) {
				at += !isEscape(bytes, at) ? 1 : (bytes[at + 1] == '\r' && bytes[at + 2] == '\n') ? 3 : 2;
			}
			else if (stop < Long.BYTES) {
				break;
			}
		}
		return Math.min(at, this.text.limit);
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
			byte[] raw = Arrays.copyOfRange(this.text.bytes, start(cell), end(cell));
			texts[cell] = new String(raw, 0, unescape(raw, 0, raw.length, cell), StandardCharsets.UTF_8);
		}
		return List.of(texts);
	}

	/**
	 * Undoes doubled quotes and escapes in the buffer itself, and returns the cell's end.
	 */
	int unescape(int cell) {
		return unescape(this.text.bytes, start(cell), end(cell), cell);
	}

	private int unescape(byte[] bytes, int from, int to, int cell) {
		if (!this.dialect.syntax().backslash()) {
			return this.escaped[cell] ? Words.undouble(bytes, from, to) : to;
		}
		int out = from;
		for (int at = from; at < to; at++) {
			boolean pair = at + 1 < to
					&& (isEscape(this.text.bytes, start(cell) + at - from) || (this.escaped[cell] && bytes[at] == '"'));
			at += pair ? 1 : 0;
			bytes[out++] = bytes[at];
		}
		return out;
	}

	boolean isQuoted(int cell) {
		return start(cell) > 0 && this.text.bytes[start(cell) - 1] == '"';
	}

}
