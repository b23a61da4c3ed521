package dev.requestarena.service.csv;

/**
 * Decides whether a row that is not as wide as the header can still be read without
 * shifting or losing a cell.
 */
final class RowWidths {

	private final int width;

	private final int named;

	private final Dialect dialect;

	private final boolean ragged;

	private boolean sawEmptyLastCell;

	/** The first row that fills every column and then has an empty field more. */
	private long overhangingLine;

	RowWidths(Header header, Dialect dialect, boolean ragged) {
		this.width = header.names().size();
		this.named = header.namedWidth();
		this.dialect = dialect;
		this.ragged = ragged;
	}

	void check(int cells, int used, long line) {
		if (used > this.width || (cells > this.width && used > this.named && !this.ragged)) {
			throw TableException.malformed(line, counts(cells) + " Quote any field that holds a " + this.dialect.name()
					+ ", or correct the reading with the delimiter or header parameter.");
		}
		if (cells < this.named && !this.ragged) {
			throw TableException.malformed(line,
					counts(cells) + " Complete the row, or pass ragged=true to read its last fields as empty.");
		}
		if (cells > this.width && used == this.width && this.overhangingLine == 0) {
			this.overhangingLine = line;
		}
		checkOverhang(cells == this.width && used < cells);
	}

	/**
	 * An empty field too many is a trailing delimiter, unless other rows end in an empty
	 * cell with none: then it may be such a row, shifted by an unquoted delimiter.
	 */
	void checkOverhang(boolean emptyLastCell) {
		this.sawEmptyLastCell |= emptyLastCell;
		if (this.sawEmptyLastCell && this.overhangingLine > 0 && !this.ragged) {
			throw TableException.malformed(this.overhangingLine,
					"the row has more fields than the header's " + this.width + ", and the last is empty. Either a "
							+ this.dialect.name() + " in a field has shifted its cells, or it ends in a spare one. "
							+ "Quote the field, or pass ragged=true to ignore spare delimiters.");
		}
	}

	private String counts(int cells) {
		return "the row has " + cells + ((cells == 1) ? " field" : " fields") + ", but the header has "
				+ ((cells < this.named) ? this.named : this.width) + ".";
	}

}
