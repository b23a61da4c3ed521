package dev.requestarena.service.csv;

/**
 * What stands between the fields of a file.
 *
 * @param delimiter an ASCII character
 * @param spaced whether a space after the delimiter belongs to it
 */
record Dialect(char delimiter, boolean spaced) {

	String name() {
		return switch (this.delimiter) {
			case ',' -> "comma";
			case ';' -> "semicolon";
			case '\t' -> "tab";
			case '|' -> "pipe";
			default -> "'" + this.delimiter + "'";
		};
	}

}
