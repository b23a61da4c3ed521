package dev.requestarena.service.csv;

import org.jspecify.annotations.Nullable;

/**
 * Weighs the signs that text which reads as Windows-1252 is Czech or Turkish. Their code
 * pages put letters where that one has other letters, so only a letter's neighbours tell.
 * The whole file has its say, since one odd name proves little.
 */
final class NeighbourPages {

	/** So many Western uses of those letters outweigh one that is not. */
	private static final int OUTWEIGH = 4;

	private static final String VOWELS = "aeiouyáéíóúýì";

	private long czech;

	private long western;

	private boolean turkishLetters;

	private boolean icelandic;

	/** Takes a letter beyond ASCII, and tells whether it is suspect. */
	boolean see(char before, char letter, char after) {
		char left = Character.toLowerCase(before);
		char right = Character.toLowerCase(after);
		char lower = Character.toLowerCase(letter);
		// Turkish has no acute accents, and its soft g always follows a vowel.
		this.icelandic |= "áéíóúæ".indexOf(lower) >= 0 || (lower == 'ð' && "rgfl".indexOf(left) >= 0);
		if ("ýþð".indexOf(lower) >= 0) {
			this.turkishLetters = true;
			return !this.icelandic;
		}
		boolean misplaced = switch (lower) {
			case 'ø' -> isVowel(left) || isVowel(right);
			case 'è' -> isVowel(right) || "aoeyáí".indexOf(left) >= 0
					|| (letter == 'È' && !Character.isLetter(left) && Character.isLowerCase(after));
			case 'ì' -> Character.isLetter(right) || "mnvbpt".indexOf(left) >= 0;
			case 'ù' -> Character.isLetter(right) || "oitsr".indexOf(left) < 0;
			case 'ò' -> "aeuù".indexOf(left) >= 0 || isVowel(right);
			default -> false;
		};
		this.czech += misplaced ? 1 : 0;
		this.western += (!misplaced && "øèìùòàåæñãõêç".indexOf(lower) >= 0) ? 1 : 0;
		return misplaced;
	}

	private static boolean isVowel(char letter) {
		return VOWELS.indexOf(letter) >= 0;
	}

	/** Returns the code page that the text is more likely in, if there is one. */
	@Nullable String verdict() {
		if (this.czech > 0 && OUTWEIGH * this.czech >= this.western) {
			return "windows-1250 for Czech and its neighbours";
		}
		return (this.turkishLetters && !this.icelandic) ? "windows-1254 for Turkish" : null;
	}

}
