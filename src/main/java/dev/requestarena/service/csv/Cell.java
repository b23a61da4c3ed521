package dev.requestarena.service.csv;

import java.nio.charset.StandardCharsets;

/** The start of a cell and its line, kept for a message. */
public record Cell(String text, long line) {

	/** More than a message shows. */
	private static final int MAX_BYTES = 400;

	public static Cell of(byte[] bytes, int from, int to, long line) {
		return new Cell(new String(bytes, from, Math.min(to - from, MAX_BYTES), StandardCharsets.UTF_8), line);
	}

	public static Cell of(Rows rows, int row, int column) {
		return of(rows.bytes(), rows.start(row, column), rows.end(row, column), rows.line(row));
	}

	public String quoted() {
		return TableException.quote(this.text);
	}

	/** Returns the cell and where it is, for a message about another. */
	public String cited() {
		return quoted() + " on line " + this.line;
	}

}
