package dev.requestarena.service.csv;

/**
 * The fast path. It reads regular rows from an index of their marks, and stops at the
 * first row that needs {@link RowParser}: one that is blank, very long or of another
 * width, or that has a doubled or stray quote or a control character in a cell.
 */
final class RowScanner {

	private final TextBuffer text;

	private final Rows rows;

	private final MarkIndex index;

	private final byte delimiter;

	/** No field or row up to this size is past a limit. */
	private final int safeBytes;

	private int cursor;

	private boolean ranOutOfMarks;

	boolean sawEmptyLastCell;

	RowScanner(TextBuffer text, Rows rows, char delimiter, CsvLimits limits) {
		this.text = text;
		this.rows = rows;
		this.index = new MarkIndex(delimiter);
		this.delimiter = (byte) delimiter;
		this.safeBytes = Math.min(limits.fieldBytes(), limits.rowBytes());
	}

	/** To be called when the buffer's text has moved. */
	void forgetIndex() {
		this.index.to = 0;
	}

	void scan() {
		TextBuffer text = this.text;
		if (text.position >= this.index.to) {
			reindex();
		}
		while (this.index.places[this.cursor] < text.position) {
			this.cursor++;
		}
		while (this.rows.count < this.rows.capacity) {
			if (!scanRow()) {
				if (!this.ranOutOfMarks || this.index.from == text.position || this.index.to == text.limit) {
					return;
				}
				reindex();
			}
		}
	}

	private void reindex() {
		this.index.build(this.text.bytes, this.text.position, this.text.limit);
		this.cursor = 0;
	}

	private boolean scanRow() {
		byte[] bytes = this.text.bytes;
		int[] places = this.index.places;
		int[] bounds = this.rows.bounds;
		int first = 2 * this.rows.count * this.rows.width;
		int last = first + 2 * this.rows.width - 2;
		int mark = this.cursor;
		int start = this.text.position;
		boolean verbatim = this.delimiter == ',';
		int end;
		int cell = first;
		while (true) {
			end = places[mark++];
			if (bytes[end] == '"' && end == start) {
				do {
					end = places[mark++];
				}
				while (bytes[end] == this.delimiter);
				if (bytes[end] != '"' || places[mark++] != end + 1) {
					return giveUp(mark);
				}
				bounds[cell] = start + 1;
				bounds[cell + 1] = end++;
				verbatim = false;
			}
			else {
				bounds[cell] = start;
				bounds[cell + 1] = end;
			}
			if (bytes[end] != this.delimiter || cell == last) {
				break;
			}
			start = end + 1;
			cell += 2;
		}
		if (cell != last || (bytes[end] != '\n' && bytes[end] != '\r') || end >= this.text.limit - 1
				|| end - this.text.position > this.safeBytes || mayBeBlank(bytes, bounds, first, last)) {
			return giveUp(mark);
		}
		int crlf = (bytes[end] == '\r' && bytes[end + 1] == '\n') ? 1 : 0;
		this.cursor = mark + crlf;
		this.text.position = end + 1 + crlf;
		this.rows.verbatim[this.rows.count] = verbatim;
		this.rows.lines[this.rows.count++] = this.text.line++;
		return true;
	}

	private boolean mayBeBlank(byte[] bytes, int[] bounds, int first, int last) {
		if (!Words.isBlank(bytes, bounds[last], bounds[last + 1])) {
			return false;
		}
		if (Words.isBlank(bytes, bounds[first], bounds[first + 1])) {
			return true;
		}
		this.sawEmptyLastCell = true;
		return false;
	}

	private boolean giveUp(int mark) {
		this.ranOutOfMarks = mark > this.index.count;
		return false;
	}

}
