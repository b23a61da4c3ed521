package dev.requestarena.service.csv;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A refusal of a request or its file. The message names the cause and the remedy.
 */
public final class TableException extends RuntimeException {

	private static final int MAX_QUOTED_CHARACTERS = 60;

	private final Kind kind;

	private final Map<String, Object> members = new LinkedHashMap<>();

	public TableException(Kind kind, String message) {
		super(message, null, true, false);
		this.kind = kind;
	}

	public static TableException badParameter(String message) {
		return new TableException(Kind.BAD_PARAMETER, message);
	}

	public static TableException malformed(long line, String message) {
		return new TableException(Kind.MALFORMED, "Line " + line + ": " + message).with("line", line);
	}

	public static TableException malformed(long line, String column, String message) {
		return new TableException(Kind.MALFORMED, "Line " + line + ", column " + quote(column) + ": " + message)
			.with("line", line)
			.with("column", column);
	}

	/** Puts a user's text in quotes, cut to a length that suits a message. */
	public static String quote(String text) {
		if (text.codePointCount(0, text.length()) <= MAX_QUOTED_CHARACTERS) {
			return "'" + text + "'";
		}
		return "'" + text.substring(0, text.offsetByCodePoints(0, MAX_QUOTED_CHARACTERS)) + "...'";
	}

	public TableException with(String member, Object value) {
		this.members.put(member, value);
		return this;
	}

	/** Returns this refusal with one more sentence. */
	public TableException and(String sentence) {
		TableException longer = new TableException(this.kind, getMessage() + " " + sentence);
		longer.members.putAll(this.members);
		return longer;
	}

	public Kind kind() {
		return this.kind;
	}

	/** Returns the facts that a program can act on, such as {@code line}. */
	public Map<String, Object> members() {
		return this.members;
	}

	/** What was at fault. */
	public enum Kind {

		/** A parameter, or a column that one names. */
		BAD_PARAMETER,

		/** The file, or one of its cells. */
		MALFORMED,

		/** The size of the upload. */
		TOO_LARGE,

		/** The way that the upload is encoded. */
		UNSUPPORTED,

		/** Nothing in the request: it may succeed later. */
		BUSY

	}

}
