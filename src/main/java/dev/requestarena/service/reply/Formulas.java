package dev.requestarena.service.reply;

import dev.requestarena.service.number.NumberParser;

/**
 * Recognises the cells that a spreadsheet would run.
 */
final class Formulas {

	private static final String STARTS = "=+-@";

	private final NumberParser numbers = new NumberParser();

	boolean isFormula(byte[] bytes, int from, int to) {
		if (from < to && (bytes[from] == '\t' || bytes[from] == '\r' || bytes[from] == '\n')) {
			return true;
		}
		int at = from;
		while (at < to && (bytes[at] & 0xFF) <= ' ') {
			at++;
		}
		if (at == to || STARTS.indexOf(narrow(bytes, at)) < 0) {
			return false;
		}
		return switch (this.numbers.parse(bytes, at, to)) {
			case TEXT, OUT_OF_RANGE -> true;
			default -> false;
		};
	}

	/** Spreadsheets for East Asia take the full-width forms, from U+FF00, as ASCII. */
	private static int narrow(byte[] bytes, int at) {
		return (bytes[at] == (byte) 0xEF && bytes[at + 1] == (byte) 0xBC) ? ' ' + (bytes[at + 2] & 0x3F) : bytes[at];
	}

	/** Tells whether an importer that also splits at other marks would split a cell. */
	static boolean maySplit(byte[] bytes, int from, int to) {
		for (int at = from; at < to; at++) {
			if (bytes[at] == ';' || bytes[at] == '\t') {
				return true;
			}
		}
		return false;
	}

}
