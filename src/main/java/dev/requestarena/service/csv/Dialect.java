package dev.requestarena.service.csv;

/**
 * What stands between the fields of a file.
 *
 * @param delimiter an ASCII character
 * @param spaced whether a space after the delimiter belongs to it
 * @param syntax quotes, escapes and comments
 */
record Dialect(char delimiter, boolean spaced, Syntax syntax) {

	/** Tells whether {@link RowScanner} knows all the rules. */
	boolean isPlain() {
		return !this.spaced && this.delimiter != ' ' && this.syntax.hasQuotes() && !this.syntax.backslash()
				&& this.syntax.comment().isEmpty();
	}

	String name() {
		return switch (this.delimiter) {
			case ',' -> "comma";
			case ';' -> "semicolon";
			case '\t' -> "tab";
			case '|' -> "pipe";
			case ' ' -> "space";
			default -> "'" + this.delimiter + "'";
		};
	}

}
