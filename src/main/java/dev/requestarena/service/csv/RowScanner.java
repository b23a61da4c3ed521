package dev.requestarena.service.csv;

/**
 * The fast path. It reads regular rows from an index of their marks, and stops at the
 * first row that needs {@link RowParser}: one that is blank, very long or of another
 * width, or that has a doubled or stray quote or a control character in a cell.
 */
final class RowScanner {

	/** After a stretch with this many, few rows of the next would come before one. */
	private static final int MANY_QUOTED_ROWS = 8;

	private final TextBuffer text;

	private final Rows rows;

	private final MarkIndex index;

	private final byte delimiter;

	/** No field or row up to this size is past a limit. */
	private final int safeBytes;

	/** The next row's first mark. */
	private int cursor;

	private int stopCursor;

	private int quotedRows;

	private boolean ranOutOfMarks;

	boolean sawEmptyLastCell;

	RowScanner(TextBuffer text, Rows rows, char delimiter, CsvLimits limits) {
		this.text = text;
		this.rows = rows;
		this.index = new MarkIndex(delimiter, rows.edges);
		this.delimiter = (byte) delimiter;
		this.safeBytes = Math.min(limits.fieldBytes(), limits.rowBytes());
	}

	/** To be called when the buffer's text has moved. */
	void forgetIndex() {
		this.index.to = 0;
	}

	/**
	 * Adds rows to the batch. Its rows refer to the index, so it ends when that does.
	 * @return true if the batch has ended, and false if the next row needs the parser
	 */
	boolean scan() {
		boolean stale = this.text.position >= this.index.to;
		while (true) {
			if (stale) {
				if (this.rows.count > 0) {
					return true;
				}
				this.index.build(this.text.bytes, this.text.position, this.text.limit,
						this.quotedRows < MANY_QUOTED_ROWS);
				this.quotedRows = 0;
				this.cursor = 1;
				this.stopCursor = 0;
			}
			if (scanIndexedRows()) {
				return true;
			}
			stale = this.ranOutOfMarks && this.index.from < this.text.position && this.index.to < this.text.limit;
			if (!stale) {
				return false;
			}
		}
	}

	private boolean scanIndexedRows() {
		while (this.index.places[this.cursor] < this.text.position) {
			this.cursor++;
		}
		scanPlainRows();
		while (this.rows.count < this.rows.capacity) {
			if (!(this.quotedRows > 0 && scanQuotedRow()) && !scanAnyRow()) {
				return false;
			}
		}
		return true;
	}

	/** A row is plain if its first stop is a line end, after just enough delimiters. */
	private void scanPlainRows() {
		byte[] bytes = this.text.bytes;
		int[] places = this.index.places;
		char[] stops = this.index.stops;
		int stop = this.stopCursor;
		while (stop < this.index.stopCount && stops[stop] < this.cursor) {
			stop++;
		}
		int base = this.cursor - 1;
		int row = this.rows.count;
		long firstLine = this.text.line - row;
		while (row < this.rows.capacity && stop < this.index.stopCount && stops[stop] == base + this.rows.width) {
			int last = base + this.rows.width;
			int lineEnd = lineEndAt(bytes, places[base] + 1, places[last]);
			if (lineEnd == 0 || mayBeBlank(bytes, base, last - 1)) {
				break;
			}
			this.rows.set(row, base, firstLine + row);
			this.text.position = places[last] + lineEnd;
			row++;
			stop += lineEnd;
			base = last + lineEnd - 1;
		}
		this.stopCursor = stop;
		this.cursor = base + 1;
		this.rows.count = row;
		this.text.line = firstLine + row;
	}

	/** Reads a row whose every cell is a pair of quotes with no mark between them. */
	private boolean scanQuotedRow() {
		int from = this.cursor;
		int last = from + 3 * this.rows.width - 1;
		if (last >= this.index.count) {
			return false;
		}
		byte[] bytes = this.text.bytes;
		int[] edges = this.rows.edges;
		int first = this.rows.nextPairs();
		int cell = first;
		int before = this.text.position - 1;
		int mark = from;
		do {
			int open = edges[mark];
			int close = edges[mark + 1];
			int after = edges[mark + 2];
			if (((open - before - 1) | (after - close - 1) | (bytes[open] ^ '"') | (bytes[close] ^ '"')) != 0) {
				return false;
			}
			edges[cell] = open;
			edges[cell + 1] = close;
			cell += 2;
			mark += 3;
			before = after;
		}
		while (bytes[before] == this.delimiter && mark < last);
		if (mark < last || !endRow(first, cell - 2, mark, before)) {
			return false;
		}
		this.quotedRows++;
		return true;
	}

	private boolean scanAnyRow() {
		byte[] bytes = this.text.bytes;
		int[] edges = this.rows.edges;
		int first = this.rows.nextPairs();
		int last = first + 2 * this.rows.width - 2;
		int mark = this.cursor;
		int end = this.text.position - 1;
		int cell = first - 2;
		boolean plain = true;
		do {
			cell += 2;
			int before = end;
			end = edges[mark++];
			if (bytes[end] == '"' && end == before + 1) {
				do {
					end = edges[mark++];
				}
				while (bytes[end] == this.delimiter);
				if (bytes[end] != '"' || edges[mark++] != end + 1) {
					return giveUp(mark);
				}
				edges[cell] = before + 1;
				edges[cell + 1] = end++;
				plain = false;
			}
			else {
				edges[cell] = before;
				edges[cell + 1] = end;
			}
		}
		while (bytes[end] == this.delimiter && cell != last);
		if (cell != last || !(plain ? endRow(this.cursor - 1, mark - 2, mark, end) : endRow(first, last, mark, end))) {
			return giveUp(mark);
		}
		this.quotedRows += plain ? 0 : 1;
		return true;
	}

	/** Takes a row, given its first and last cell's edges, if a line end follows it. */
	private boolean endRow(int firstCell, int lastCell, int nextMark, int end) {
		int lineEnd = lineEndAt(this.text.bytes, this.text.position, end);
		if (lineEnd == 0 || mayBeBlank(this.text.bytes, firstCell, lastCell)) {
			return false;
		}
		this.rows.set(this.rows.count++, firstCell, this.text.line++);
		this.cursor = nextMark + lineEnd - 1;
		this.text.position = end + lineEnd;
		return true;
	}

	/** Returns the length of the line end that safely ends a row, or 0. */
	private int lineEndAt(byte[] bytes, int start, int end) {
		if (end >= this.text.limit - 1 || end - start > this.safeBytes) {
			return 0;
		}
		if (bytes[end] == '\n') {
			return 1;
		}
		return (bytes[end] != '\r') ? 0 : (bytes[end + 1] == '\n') ? 2 : 1;
	}

	private boolean mayBeBlank(byte[] bytes, int firstCell, int lastCell) {
		if (!isBlank(bytes, lastCell)) {
			return false;
		}
		if (isBlank(bytes, firstCell)) {
			return true;
		}
		this.sawEmptyLastCell = true;
		return false;
	}

	private boolean isBlank(byte[] bytes, int edge) {
		int start = this.rows.edges[edge] + 1;
		int end = this.rows.edges[edge + 1];
		return start == end || ((bytes[start] & 0xFF) <= ' ' && Words.isBlank(bytes, start, end));
	}

	private boolean giveUp(int mark) {
		this.ranOutOfMarks = mark > this.index.count;
		return false;
	}

}
