package dev.requestarena.service.csv;

import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Says what to do about a row of the wrong width, which may be a comment or the start of
 * a footer.
 */
final class StrayLines {

	private static final int MOST_FOOTER_LINES = 30;

	private static final Pattern COMMENT = Pattern.compile("^(#|//|--(?= )|%(?= ))");

	private StrayLines() {
	}

	/** Returns the remedy if the unread row is a comment, or nothing. */
	static String asComment(TextBuffer text, String firstCell) {
		Matcher mark = COMMENT.matcher(firstCell);
		return (mark.find() && text.bytes[text.position] != '"') ? " If such lines are comments, pass comment="
				+ URLEncoder.encode(mark.group(), StandardCharsets.UTF_8) + "." : "";
	}

	/**
	 * Returns the remedy if no line from the unread one on fits the table, or nothing. It
	 * spends the reader.
	 */
	static String asFooter(TextBuffer text, RowParser parser, int width, long footer) throws IOException {
		if (!text.ended && text.position > 0) {
			text.refill();
		}
		int lines = 0;
		for (int at = text.position; text.ended && at < text.limit; at = text.afterLineEnd(text.endOfLine(at))) {
			int used = cellsInUse(parser, at);
			lines += (used != 0) ? 1 : 0;
			if (lines > MOST_FOOTER_LINES || (used > 0 && parser.cells == width)) {
				return "";
			}
		}
		return (lines == 0) ? ""
				: " If the file ends with a footer from here on, pass footer=" + (Math.max(footer, 0) + lines) + ".";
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

}
