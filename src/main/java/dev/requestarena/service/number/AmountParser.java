package dev.requestarena.service.number;

import java.nio.charset.StandardCharsets;
import java.util.Currency;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Reads a number as people write it: with a currency or a percent sign, negative by
 * brackets or a minus on either side, infinite or missing. For one thread.
 */
public final class AmountParser {

	private static final int MAX_BYTES = 100;

	private static final String SPACE = "[\\s\u00A0\u202F\u2009]*+";

	/** Such as $, US$ or SEK. */
	private static final String CURRENCY = "[A-Z]{0,3}\\p{Sc}|[A-Z]{3}";

	private static final Pattern FORM = Pattern
		.compile(String.join(SPACE, "", "([-+\u2212(]?)", "((?:" + CURRENCY + ")?)", "([-+\u2212(]?)",
				"((?:[.,]?\\d(?:.*\\d)?)?)", "([-)]?)", "((?:" + CURRENCY + "|%)?)", "([-)]?)", ""));

	private static final Pattern INFINITY = Pattern.compile("(?i)\\s*[-+]?inf(inity)?\\s*");

	private static final Set<String> CODES = Currency.availableCurrencies()
		.map(Currency::getCurrencyCode)
		.collect(Collectors.toUnmodifiableSet());

	final NumberParser digits = new NumberParser();

	/** That of the last number, or nothing. */
	String unit = "";

	public Spelling parse(byte[] bytes, int from, int to) {
		this.unit = "";
		Spelling spelling = this.digits.parse(bytes, from, to);
		if (spelling != Spelling.TEXT || to - from > MAX_BYTES) {
			return spelling;
		}
		if (Missing.USUAL.is(bytes, from, to)) {
			return Spelling.MISSING;
		}
		String text = new String(bytes, from, to - from, StandardCharsets.UTF_8);
		Matcher form = FORM.matcher(text);
		if (form.matches() && isUnit(form.group(2)) && isUnit(form.group(6))
				&& (form.group(2).isEmpty() || form.group(6).isEmpty() || CODES.contains(form.group(6)))) {
			this.unit = form.group(2) + form.group(6);
			return signed(form.group(1) + form.group(3) + form.group(5) + form.group(7), form.group(4));
		}
		this.digits.value().set(text.contains("-") ? -1 : 1, -2 * Decimal.MAX_SCALE);
		return INFINITY.matcher(text).matches() ? Spelling.INFINITE : Spelling.TEXT;
	}

	private static boolean isUnit(String unit) {
		return unit.length() != 3 || !Character.isLetter(unit.charAt(2)) || CODES.contains(unit);
	}

	/** A dash beside a currency is an accountant's zero. */
	private Spelling signed(String signs, String number) {
		if (number.isEmpty() ? !signs.equals("-") : !List.of("", "+", "-", "\u2212", "()").contains(signs)) {
			return Spelling.TEXT;
		}
		byte[] plain = (((signs.isEmpty() || signs.equals("+")) ? "" : "-") + (number.isEmpty() ? "0" : number))
			.getBytes(StandardCharsets.UTF_8);
		return this.digits.parse(plain, 0, plain.length);
	}

}
