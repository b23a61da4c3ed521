package dev.requestarena.service.number;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;

import dev.requestarena.service.csv.Cell;
import dev.requestarena.service.csv.Words;

/** The texts that stand for no value, in a column of numbers or dates. Immutable. */
public final class Missing {

	public static final Missing USUAL = new Missing(List.of());

	private static final List<byte[]> WORDS = encode(List.of("", "na", "n/a", "#n/a", "null", "nan", "\\n", "-"));

	final boolean hasGiven;

	private final List<byte[]> given;

	/** Adds to the usual texts. */
	public Missing(List<String> given) {
		this.given = encode(given);
		this.hasGiven = !given.isEmpty();
	}

	private static List<byte[]> encode(List<String> texts) {
		return texts.stream().map((text) -> text.strip().getBytes(StandardCharsets.UTF_8)).toList();
	}

	/**
	 * Tells whether a cell is one of the texts that were given, which hold for a column
	 * of any type.
	 */
	public boolean isGiven(byte[] bytes, int from, int to) {
		return this.hasGiven && isAmong(this.given, bytes, from, to);
	}

	public boolean is(byte[] bytes, int from, int to) {
		return isAmong(WORDS, bytes, from, to) || isGiven(bytes, from, to);
	}

	/** Ignores spaces round the cell, and the case of ASCII letters. */
	private static boolean isAmong(List<byte[]> words, byte[] bytes, int from, int to) {
		int start = Words.skipSpaces(bytes, from, to);
		for (int i = 0; i < words.size(); i++) {
			byte[] word = words.get(i);
			int end = start;
			while (end < to && end - start < word.length && lower(bytes[end]) == lower(word[end - start])) {
				end++;
			}
			if (end - start == word.length && Words.skipSpaces(bytes, end, to) == to) {
				return true;
			}
		}
		return false;
	}

	/** Returns the values of the given texts that can be only one number. */
	Decimal[] numbers() {
		NumberParser parser = new NumberParser();
		return this.given.stream()
			.filter((text) -> parser.parse(text, 0, text.length).isCertain())
			.map((_) -> new Decimal().set(parser.value()))
			.toArray(Decimal[]::new);
	}

	private static int lower(byte letter) {
		return (letter >= 'A' && letter <= 'Z') ? letter | 0x20 : letter;
	}

	/**
	 * Says what to do about a cell that is no value. One with a digit other than zero may
	 * well be data in a form that is unknown, and is never offered as missing.
	 */
	public static String remedy(Cell cell) {
		String text = cell.text().strip();
		String other = text.matches("\\d\\d?([-./])\\d\\d?\\1\\d\\d?\\b.*")
				? ", or if it is a date, pass date=dmy, date=mdy or date=ymd"
				: text.matches("[^1-9]{1,60}") ? ", or if it stands for no value, pass missing="
						+ URLEncoder.encode(text, StandardCharsets.UTF_8) : "";
		return "Correct it" + other
				+ ". Rows that are not data can be left out with the skip, footer and comment parameters.";
	}

}
