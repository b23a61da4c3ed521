package dev.requestarena.service.number;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/** The texts that stand for no value, in a column of numbers or dates. Immutable. */
public final class Missing {

	public static final Missing USUAL = new Missing(List.of());

	private static final List<byte[]> WORDS = encode(List.of("", "na", "n/a", "#n/a", "null", "nan", "\\n", "-"));

	private final List<byte[]> given;

	/** Adds to the usual texts. */
	public Missing(List<String> given) {
		this.given = encode(given);
	}

	private static List<byte[]> encode(List<String> texts) {
		return texts.stream().map((text) -> text.strip().getBytes(StandardCharsets.UTF_8)).toList();
	}

	public boolean hasGiven() {
		return !this.given.isEmpty();
	}

	/**
	 * Tells whether a cell is one of the texts that were given, which hold for a column
	 * of any type.
	 */
	public boolean isGiven(byte[] bytes, int from, int to) {
		return isAmong(this.given, bytes, from, to);
	}

	public boolean is(byte[] bytes, int from, int to) {
		return isAmong(WORDS, bytes, from, to) || isGiven(bytes, from, to);
	}

	/** Ignores spaces round the cell, and the case of ASCII letters. */
	private static boolean isAmong(List<byte[]> words, byte[] bytes, int from, int to) {
		int start = from;
		int end = to;
		for (int space; (space = spaceAtEdge(bytes, start, end, true)) > 0;) {
			start += space;
		}
		for (int space; (space = spaceAtEdge(bytes, start, end, false)) > 0;) {
			end -= space;
		}
		for (int i = 0; i < words.size(); i++) {
			byte[] word = words.get(i);
			int matched = 0;
			while (word.length == end - start && matched < word.length
					&& lower(bytes[start + matched]) == lower(word[matched])) {
				matched++;
			}
			if (matched == word.length && word.length == end - start) {
				return true;
			}
		}
		return false;
	}

	/**
	 * Returns the length of the space that a text starts or ends with, or 0. They are
	 * those that a number may have.
	 */
	private static int spaceAtEdge(byte[] bytes, int from, int to, boolean leading) {
		int edge = (from < to) ? bytes[leading ? from : to - 1] : Byte.MAX_VALUE;
		for (int i = 0; edge < 0 && i < NumberParser.WIDE_SPACES.size(); i++) {
			byte[] space = NumberParser.WIDE_SPACES.get(i);
			int at = leading ? from : to - space.length;
			if (space.length <= to - from && Arrays.equals(bytes, at, at + space.length, space, 0, space.length)) {
				return space.length;
			}
		}
		return (edge >= 0 && edge <= ' ') ? 1 : 0;
	}

	private static int lower(byte letter) {
		return (letter >= 'A' && letter <= 'Z') ? letter | 0x20 : letter;
	}

	/** Says what to do about a cell that is no value. */
	public static String remedy(byte[] bytes, int from, int to) {
		String text = (to - from <= 60) ? URLEncoder
			.encode(new String(bytes, from, to - from, StandardCharsets.UTF_8).strip(), StandardCharsets.UTF_8) : "";
		return "Correct it" + (text.isEmpty() ? "" : ", or if it stands for no value, pass missing=" + text)
				+ ". Rows that are not data can be left out with the skip, footer and comment parameters.";
	}

}
