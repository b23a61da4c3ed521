package dev.requestarena.service.table;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A column to sort by. Immutable.
 */
public record SortKey(String column, Type type, boolean descending) {

	private static final Pattern FORM = Pattern
		.compile("(?i)(:(num|date|text)(:(asc|desc))?|:(asc|desc)(:(num|date|text))?)\\z");

	/**
	 * Reads a key such as {@code amount:num:desc}. At most one type and one direction are
	 * taken from its end, so a name may hold colons.
	 */
	public static SortKey parse(String text) {
		Matcher key = FORM.matcher(text);
		String suffixes = key.find() ? key.group().toLowerCase(Locale.ROOT) : "";
		return new SortKey(text.substring(0, text.length() - suffixes.length()),
				suffixes.contains("num") ? Type.NUMBER
						: suffixes.contains("date") ? Type.DATE : suffixes.contains("text") ? Type.TEXT : Type.DETECT,
				suffixes.contains("desc"));
	}

	/** How a key's cells compare. */
	public enum Type {

		/**
		 * As numbers or dates if every cell that is present is one, and otherwise as
		 * text.
		 */
		DETECT,

		/** By value. */
		NUMBER,

		/** By time. */
		DATE,

		/** By code point. */
		TEXT

	}

}
