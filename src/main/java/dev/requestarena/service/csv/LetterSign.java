package dev.requestarena.service.csv;

import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a character beyond ASCII says about text that was read as Windows-1252. The first
 * sign that fits is the character's.
 */
enum LetterSign {

	/**
	 * Never Western: a byte with no character, UTF-8, a symbol or a capital inside a
	 * word, or four in a row.
	 */
	FOREIGN("\uFFFD|[Â-Å]TAIL|[âïð-ô]TAIL{2}|(?<=\\p{L})[HIGH&&\\P{L}]+\\p{L}|(?<=[a-z])\\p{Lu}[a-z]"
			+ "|(?<=HIGH)(?!(.)\\1\\1)HIGH{2}\\P{ASCII}"),

	/**
	 * Where no Western language puts it, but other code pages have a common letter: a
	 * word with no ASCII, a small letter's capital or symbol, and then letter by letter.
	 */
	ODD("(?<!\\p{L}|HIGH)(?!(.)\\1)HIGH{2}(?![a-zA-Z])|(?<=\\p{Ll})[\\p{Lu}‚„¢¡¤‡§]|(?<=\\p{Ll}{2})º|(?<=[A-Z])[ŠŽŸ][a-z]|(?<=\\p{L})[“”ºª]\\p{Ll}"
			+ "|(?<!\\p{L})[Èª]\\p{Ll}|[£¯¼][aouyó]|(?iu:(?<=[aeiouáí])[ø³¿]|ø[áíé]|(?<=p)ø[ei]"
			+ "|è[aeiouáík]|(?<=[aeyáí]|[^p]o)è|[ìù]\\p{L}|(?<=[aeuáí])ò|ò[aeiouá]|ñ(?![aeiouáéíóú])"
			+ "|(?<=z)ê|ê[dk]|(?<=i)(æ|è(?!\\p{L}))|ã[bcdlmnprtuv]|(?<=\\p{L})õ(?!\\p{L})|(?<=y)õ|œ[clmw])"),

	/** Where the Turkish and the Baltic pages have letters, this one has Iceland's. */
	ICELANDIC("(?iu)[ýþ]|(?<![rgfl])ð"),

	/** Turkish has no acute accents, and its soft g always follows a vowel. */
	NOT_TURKISH("(?iu)[áéíóúæð]"),

	WESTERN("");

	private final Pattern pattern;

	/**
	 * In a pattern, HIGH is any character beyond ASCII but the marks that may stand next
	 * to anything, and TAIL is a later byte of a character in UTF-8.
	 */
	LetterSign(String pattern) {
		this.pattern = Pattern.compile(pattern.replace("HIGH", "[^\\x00-\\x7F\u00A0\u00AD«»‹›‘’“”´–—…•·°€®™©×]")
			.replace("TAIL", "[^\\x00-\\x7F\\xC0-\\xFF]"));
	}

	/** Judges the middle one of five characters. */
	static LetterSign of(String window) {
		return Stream.of(values())
			.filter((sign) -> sign.pattern.matcher(window).region(2, 5).useTransparentBounds(true).lookingAt())
			.findFirst()
			.orElseThrow();
	}

}
