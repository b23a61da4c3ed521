package dev.requestarena.service.csv;

import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Decides whether a row that is not as wide as the header can still be read without
 * shifting or losing a cell.
 */
final class RowWidths {

	private static final int MOST_FOOTER_LINES = 30;

	private static final Pattern COMMENT = Pattern.compile("^(#|//|--(?= )|%(?= ))");

	private final int width;

	private final int named;

	private final Dialect dialect;

	private final CsvOptions options;

	private boolean sawEmptyLastCell;

	/** The first row that fills every column and then has an empty field more. */
	private long overhangingLine;

	RowWidths(Header header, Dialect dialect, CsvOptions options) {
		this.width = header.names().size();
		this.named = header.namedWidth();
		this.dialect = dialect;
		this.options = options;
	}

	/** Checks the row that the parser has just read, which the buffer has yet to pass. */
	void check(TextBuffer text, RowParser parser, int used, long rowsAbove) throws IOException {
		int cells = parser.cells;
		long line = text.line;
		boolean wide = used > this.width || (cells > this.width && used > this.named && !this.options.ragged());
		boolean remark = this.options.ragged() && cells < this.named && text.bytes[text.position] == '#'
				&& text.bytes[text.position + 1] == ' ';
		if (wide || remark || (cells < this.named && !this.options.ragged())) {
			throw TableException.malformed(line, counts(cells) + remedy(text, parser, wide, rowsAbove));
		}
		if (parser.nextLine > line + 1 && this.dialect.delimiter() == '\t' && this.dialect.syntax().quotes() == null
				&& swallowsRows(text, parser.next)) {
			throw TableException
				.malformed(line, "a quote opens here and takes in lines that look like rows, up to line "
						+ (parser.nextLine - 1)
						+ ". If the file's quotes are only text, pass quote=none. If that is one cell, pass quote=double.");
		}
		if (cells > this.width && used == this.width && this.overhangingLine == 0) {
			this.overhangingLine = line;
		}
		checkOverhang(cells == this.width && used < cells);
	}

	/** Prose is never offered {@code ragged}, which would make rows of it. */
	private String remedy(TextBuffer text, RowParser parser, boolean wide, long rowsAbove) throws IOException {
		String first = parser.texts().getFirst();
		Matcher mark = COMMENT.matcher(first);
		boolean comment = mark.find() && text.bytes[text.position] != '"';
		String stray = comment ? " If such lines are comments, pass comment="
				+ URLEncoder.encode(mark.group(), StandardCharsets.UTF_8) + "." : asFooter(text, parser, rowsAbove);
		if (wide) {
			return stray + " Quote any field that holds a " + this.dialect.name()
					+ ", or correct the reading with the delimiter or header parameter.";
		}
		boolean prose = comment || (!stray.isEmpty() && !first.strip().matches("[\\p{L}\\p{N}._/-]*"));
		return stray + (prose ? " Otherwise, complete the row."
				: " If it is data, complete it, or pass ragged=true to read its last fields as empty.");
	}

	/**
	 * Returns the remedy if no line from the unread one on fits the table, or nothing. It
	 * spends the reader. Lines of several cells may be data, so the rows above must
	 * outnumber them.
	 */
	private String asFooter(TextBuffer text, RowParser parser, long rowsAbove) throws IOException {
		if (!text.ended && text.position > 0) {
			text.refill();
		}
		int lines = 0;
		int rowsBelow = 0;
		for (int at = text.position; text.ended && at < text.limit; at = text.afterLineEnd(text.endOfLine(at))) {
			int used = cellsInUse(parser, at);
			lines += (used != 0) ? 1 : 0;
			rowsBelow += (used > 1) ? 1 : 0;
			if (lines > MOST_FOOTER_LINES || rowsBelow >= rowsAbove || (used > 0 && parser.cells == this.width)) {
				return "";
			}
		}
		return (lines == 0) ? "" : " If the file ends with a footer from here on, pass footer="
				+ (Math.max(this.options.footer(), 0) + lines) + ".";
	}

	private static int cellsInUse(RowParser parser, int at) {
		try {
			return parser.parse(at, 0) ? parser.cellsInUse() : -1;
		}
		catch (TableException ex) {
			// A footer need not be CSV.
			return -1;
		}
	}

	/**
	 * Tab-separated files often have no quoting, and then each line of such a row has the
	 * header's tabs.
	 */
	private boolean swallowsRows(TextBuffer text, int end) {
		for (int at = text.position; at < end; at = text.afterLineEnd(text.endOfLine(at))) {
			long tabs = IntStream.range(at, text.endOfLine(at)).filter((i) -> text.bytes[i] == '\t').count();
			if (tabs != this.width - 1 && text.endOfLine(at) > at) {
				return false;
			}
		}
		return this.width > 1;
	}

	/**
	 * An empty field too many is a trailing delimiter, unless other rows end in an empty
	 * cell with none: then it may be such a row, shifted by an unquoted delimiter.
	 */
	void checkOverhang(boolean emptyLastCell) {
		this.sawEmptyLastCell |= emptyLastCell;
		if (this.sawEmptyLastCell && this.overhangingLine > 0 && !this.options.ragged()) {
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
