package dev.requestarena.service.table;

import java.util.Locale;
import java.util.Map;

/**
 * A column to sort by. Immutable.
 */
public record SortKey(String column, Type type, boolean descending) {

	private static final Map<String, Type> TYPES = Map.of("num", Type.NUMBER, "date", Type.DATE, "text", Type.TEXT);

	/**
	 * Reads a key such as {@code amount:num:desc}. At most one type and one direction are
	 * taken from its end, so a name may hold colons.
	 */
	public static SortKey parse(String text) {
		String column = text;
		Type type = Type.DETECT;
		String direction = "";
		for (int colon = column.lastIndexOf(':'); colon >= 0; colon = column.lastIndexOf(':')) {
			String suffix = column.substring(colon + 1).toLowerCase(Locale.ROOT);
			if (direction.isEmpty() && (suffix.equals("asc") || suffix.equals("desc"))) {
				direction = suffix;
			}
			else if (type == Type.DETECT && TYPES.containsKey(suffix)) {
				type = TYPES.getOrDefault(suffix, type);
			}
			else {
				break;
			}
			column = column.substring(0, colon);
		}
		return new SortKey(column, type, direction.equals("desc"));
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
