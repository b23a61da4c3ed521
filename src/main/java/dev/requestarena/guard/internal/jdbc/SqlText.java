package dev.requestarena.guard.internal.jdbc;

import java.util.List;

/** Tells a query from a statement that may change data, and errs towards the latter. */
final class SqlText {

	private static final List<String> QUERIES = List.of("select", "with", "values", "table");

	private static final List<String> CHANGES = List.of("insert", "update", "delete", "merge", "into");

	/** These precede the word update in a locking clause. */
	private static final List<String> LOCKS = List.of("for", "key");

	private SqlText() {
	}

	static boolean onlyReads(String sql) {
		boolean begun = false;
		boolean ended = false;
		boolean locking = false;
		int at = 0;
		while (at < sql.length()) {
			char next = sql.charAt(at);
			int end = at + 1;
			if (isWordPart(next)) {
				while (end < sql.length() && isWordPart(sql.charAt(end))) {
					end++;
				}
				if (ended || (begun ? !locking && isOneOf(CHANGES, sql, at, end) : !isOneOf(QUERIES, sql, at, end))) {
					return false;
				}
				begun = true;
				locking = isOneOf(LOCKS, sql, at, end);
			}
			else if (next == '\'' || next == '"' || next == '`') {
				end = after(String.valueOf(next), sql, end);
			}
			else if (next == '-' && sql.startsWith("-", end)) {
				end = after("\n", sql, end);
			}
			else if (next == '/' && sql.startsWith("*", end)) {
				end = after("*/", sql, end + 1);
			}
			ended |= next == ';';
			at = end;
		}
		return begun;
	}

	private static boolean isWordPart(char character) {
		return Character.isLetterOrDigit(character) || character == '_' || character == '.';
	}

	private static int after(String mark, String sql, int from) {
		int found = sql.indexOf(mark, from);
		return (found < 0) ? sql.length() : found + mark.length();
	}

	private static boolean isOneOf(List<String> words, String sql, int start, int end) {
		for (String word : words) {
			if (word.length() == end - start && sql.regionMatches(true, start, word, 0, end - start)) {
				return true;
			}
		}
		return false;
	}

}
