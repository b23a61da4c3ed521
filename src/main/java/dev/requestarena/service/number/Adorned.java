package dev.requestarena.service.number;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import org.jspecify.annotations.Nullable;

/**
 * A number as accountants write it: with a currency sign or a percent sign, and negative
 * by brackets or a minus on either side.
 *
 * @param plain the number with no more than a leading minus
 * @param unit the sign, or nothing
 */
record Adorned(String plain, String unit) {

	private static final int MAX_BYTES = 100;

	private static final String SPACE = "[\\s\u00A0\u202F\u2009]*";

	/** Such as $, US$ or R$. */
	private static final String CURRENCY = "[A-Z]{0,3}\\p{Sc}";

	private static final Pattern FORM = Pattern.compile(String.join(SPACE, "", "([-+\u2212(]?)", "(" + CURRENCY + ")?",
			"([-+\u2212(]?)", "([.,]?\\d(?:.*\\d)?)", "([-)]?)", "(" + CURRENCY + "|%)?", "([-)]?)", ""));

	static @Nullable Adorned of(byte[] bytes, int from, int to) {
		Matcher form = (to - from <= MAX_BYTES && hasAdornment(bytes, from, to))
				? FORM.matcher(new String(bytes, from, to - from, StandardCharsets.UTF_8)) : null;
		if (form == null || !form.matches() || (form.group(2) != null && form.group(6) != null)) {
			return null;
		}
		String signs = form.group(1) + form.group(3) + form.group(5) + form.group(7);
		if (!List.of("", "+", "-", "\u2212", "()").contains(signs)) {
			return null;
		}
		return new Adorned(((signs.isEmpty() || signs.equals("+")) ? "" : "-") + form.group(4),
				Objects.requireNonNullElse(form.group(2), Objects.requireNonNullElse(form.group(6), "")));
	}

	Spelling readWith(NumberParser parser) {
		byte[] bytes = this.plain.getBytes(StandardCharsets.UTF_8);
		return parser.parse(bytes, 0, bytes.length);
	}

	/** Spares dates and most text the pattern. */
	private static boolean hasAdornment(byte[] bytes, int from, int to) {
		int last = 0;
		for (int at = from; at < to; at++) {
			if (bytes[at] < 0 || bytes[at] == '$' || bytes[at] == '%' || bytes[at] == '(') {
				return true;
			}
			last = (bytes[at] > ' ') ? bytes[at] : last;
		}
		return last == '-';
	}

}
