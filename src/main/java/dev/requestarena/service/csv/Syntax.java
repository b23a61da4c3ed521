package dev.requestarena.service.csv;

import org.jspecify.annotations.Nullable;

/**
 * How a file quotes and annotates its cells. Immutable.
 *
 * @param quotes whether a cell may be in double quotes, or {@code null} to assume so
 * unless the file belies it
 * @param backslash whether a backslash takes the meaning from a quote, a delimiter, a
 * line end or another backslash
 * @param comment what a line that is not data starts with, or nothing
 */
public record Syntax(@Nullable Boolean quotes, boolean backslash, String comment) {

	public static final Syntax USUAL = new Syntax(null, false, "");

	boolean hasQuotes() {
		return this.quotes == null || this.quotes;
	}

	boolean startsComment(byte[] bytes, int from, int to) {
		for (int i = 0; i < this.comment.length(); i++) {
			if (from + i >= to || bytes[from + i] != this.comment.charAt(i)) {
				return false;
			}
		}
		return !this.comment.isEmpty();
	}

	/** Checks the comment. */
	public Syntax {
		if (!comment.matches("[!-~]{0,8}")) {
			throw TableException.badParameter(
					"The parameter comment must be up to 8 ASCII characters with no space, such as comment=%23 for #.");
		}
	}

}
