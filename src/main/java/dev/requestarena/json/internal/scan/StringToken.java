package dev.requestarena.json.internal.scan;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

import static dev.requestarena.json.internal.scan.JsonScanner.MISS;

/**
 * A string where it lies in the input. It is well-formed UTF-8, and its escapes leave no
 * surrogate unpaired.
 */
public final class StringToken {

	private static final long ONES = 0x0101010101010101L;

	private static final long TOP_BITS = 0x8080808080808080L;

	private static final String ESCAPES = "\"\\/bfnrt";

	private static final String ESCAPED = "\"\\/\b\f\n\r\t";

	private static final int UNICODE_ESCAPE = 6;

	private static final int HAS_ESCAPE = 1;

	private static final int HAS_FOUR_BYTES = 2;

	private final JsonScanner in;

	private int start;

	private int length;

	private int traits;

	StringToken(JsonScanner in) {
		this.in = in;
	}

	/** Returns the position after the opening quote. */
	public int start() {
		return this.start;
	}

	/** Counts the bytes between the quotes. */
	public int length() {
		return this.length;
	}

	/** Tells whether its bytes are its text, with no escape. */
	boolean isVerbatim() {
		return (this.traits & HAS_ESCAPE) == 0;
	}

	/** Tells whether it is verbatim, and each character is one {@code char}. */
	public boolean isBasic() {
		return this.traits == 0;
	}

	/** Marks a word's first quote, backslash, control or byte that is not ASCII. */
	private static long stops(long word) {
		return (((word ^ (ONES * '"')) - ONES) | ((word ^ (ONES * '\\')) - ONES) | (word - ONES * ' ') | word)
				& TOP_BITS;
	}

	public int scan(int quote) {
		JsonScanner in = this.in;
		if (in.at(quote) != '"') {
			return MISS;
		}
		this.start = quote + 1;
		this.traits = 0;
		int position = quote + 1;
		while (position < in.limit) {
			long stops = stops(in.word(position));
			if (stops == 0) {
				position += Long.BYTES;
				continue;
			}
			position += Long.numberOfTrailingZeros(stops) >>> 3;
			if (in.at(position) == '"') {
				this.length = position - quote - 1;
				return position + 1;
			}
			position = passSpecial(position);
			if (position < 0) {
				return MISS;
			}
		}
		return in.starve();
	}

	private int passSpecial(int position) {
		if (position >= this.in.limit) {
			return this.in.starve();
		}
		return (this.in.at(position) == '\\') ? passEscape(position) : passCharacter(position);
	}

	/** Takes the shortest form alone, and no surrogate. */
	private int passCharacter(int position) {
		int word = (int) this.in.word(position);
		int lead = word & 0xFF;
		int second = (word >>> Byte.SIZE) & 0xFF;
		if ((word & 0xC0E0) == 0x80C0) {
			return (lead >= 0xC2) ? position + 2 : MISS;
		}
		if ((word & 0xC0C0F0) == 0x8080E0) {
			return ((lead == 0xE0 && second < 0xA0) || (lead == 0xED && second >= 0xA0)) ? MISS : position + 3;
		}
		this.traits |= HAS_FOUR_BYTES;
		int plane = ((lead & 0x07) << 2) | ((second >>> 4) & 0x03);
		return ((word & 0xC0C0C0F8) == 0x808080F0 && plane >= 1 && plane <= 16) ? position + 4 : MISS;
	}

	private int passEscape(int position) {
		this.traits |= HAS_ESCAPE;
		if (ESCAPES.indexOf(this.in.at(position + 1)) >= 0) {
			return position + 2;
		}
		int unit = unitAt(position);
		if (unit < 0 || Character.isLowSurrogate((char) unit)) {
			return MISS;
		}
		if (!Character.isHighSurrogate((char) unit)) {
			return position + UNICODE_ESCAPE;
		}
		return Character.isLowSurrogate((char) unitAt(position + UNICODE_ESCAPE)) ? position + 2 * UNICODE_ESCAPE
				: MISS;
	}

	/** Reads an escape of four hexadecimal digits, or returns -1. */
	private int unitAt(int position) {
		int unit = 0;
		for (int i = 2; i < UNICODE_ESCAPE; i++) {
			byte digit = this.in.at(position + i);
			if (!HexFormat.isHexDigit(digit)) {
				return -1;
			}
			unit = (unit << 4) | HexFormat.fromHexDigit(digit);
		}
		return (this.in.at(position) == '\\' && this.in.at(position + 1) == 'u') ? unit : -1;
	}

	public String text() {
		return isVerbatim() ? decode(this.start, this.start + this.length) : unescape();
	}

	private String decode(int from, int to) {
		return new String(this.in.bytes, from, to - from, StandardCharsets.UTF_8);
	}

	private String unescape() {
		StringBuilder text = new StringBuilder(this.length);
		int end = this.start + this.length;
		int position = this.start;
		while (position < end) {
			int run = position;
			while (position < end && this.in.at(position) != '\\') {
				position++;
			}
			if (position > run) {
				text.append(decode(run, position));
			}
			if (position < end) {
				int simple = ESCAPES.indexOf(this.in.at(position + 1));
				text.append((simple >= 0) ? ESCAPED.charAt(simple) : (char) unitAt(position));
				position += (simple >= 0) ? 2 : UNICODE_ESCAPE;
			}
		}
		return text.toString();
	}

}
