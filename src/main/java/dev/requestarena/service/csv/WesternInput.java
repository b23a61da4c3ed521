package dev.requestarena.service.csv;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Reads an undeclared file as Windows-1252, for as long as it looks like Western text.
 * Nearly any bytes decode in that code page, so each run of bytes beyond ASCII is checked
 * for the signs of another script, of another code page, and of UTF-8.
 */
final class WesternInput implements TextInput {

	private static final char[] CHARACTERS = new char[256];

	private static final byte[][] UTF_8 = new byte[256][];

	/** Marks that Western text puts next to anything, and between letters. */
	private static final String PUNCTUATION = "\u00A0\u00AD«»‹›‘’“”´–—…•·°€®™©×";

	/** Western words have up to three accented letters in a row, as Icelandic's do. */
	private static final int MAX_RUN = 3;

	private final Upload upload;

	private final byte[] raw = new byte[4 * 1024];

	private final NeighbourPages neighbours = new NeighbourPages();

	private byte previous;

	/** The line ends since the first suspect letter, or -1. */
	private long linesSinceSuspect = -1;

	static {
		for (int value = 0; value < CHARACTERS.length; value++) {
			String character = new String(new byte[] { (byte) value }, Charset.forName("windows-1252"));
			CHARACTERS[value] = character.charAt(0);
			UTF_8[value] = character.getBytes(StandardCharsets.UTF_8);
		}
	}

	WesternInput(Upload upload, byte previous) {
		this.upload = upload;
		this.previous = previous;
	}

	@Override
	public int read(byte[] target, int offset, int length) throws IOException {
		int count = this.upload.readNBytes(this.raw, 0, this.raw.length);
		if (count == 0 && this.neighbours.verdict() != null) {
			throw new UnreadableException(
					"the text is not UTF-8, and its letters are unusual for Windows-1252. Save the file as UTF-8, or name its "
							+ "encoding: charset=" + this.neighbours.verdict()
							+ ", or charset=windows-1252 if it is Western.",
					this.linesSinceSuspect);
		}
		int at = 0;
		int out = offset;
		while (at < count && out < offset + length) {
			if (this.raw[at] >= 0) {
				this.previous = this.raw[at++];
				this.linesSinceSuspect += (this.previous == '\n' && this.linesSinceSuspect >= 0) ? 1 : 0;
				target[out++] = this.previous;
				continue;
			}
			int end = endOfRun(at, count);
			boolean western = isWestern(at, end, count);
			if (at > 0 && (!western || end == count)) {
				break;
			}
			if (!western) {
				throw new UnreadableException(
						"byte 0x%02X is not UTF-8, and the text around it does not look like ".formatted(this.raw[at])
								+ "Windows-1252. Save the file as UTF-8, or name its encoding with the "
								+ "charset parameter, such as charset=" + candidates(count) + ".");
			}
			for (; at < end && out + 3 <= offset + length; at++) {
				if (this.neighbours.see(charAt(at - 1, count), charAt(at, count), charAt(at + 1, count))) {
					this.linesSinceSuspect = Math.max(this.linesSinceSuspect, 0);
				}
				byte[] encoded = UTF_8[this.raw[at] & 0xFF];
				System.arraycopy(encoded, 0, target, out, encoded.length);
				out += encoded.length;
			}
			if (at < end) {
				// What is left of the run passed with it, as part of a word would.
				this.previous = 'a';
				break;
			}
		}
		this.upload.unread(this.raw, at, count);
		return (count == 0) ? -1 : out - offset;
	}

	private char charAt(int at, int count) {
		return (at >= count) ? ' ' : CHARACTERS[((at < 0) ? this.previous : this.raw[at]) & 0xFF];
	}

	/**
	 * Names only encodings in which the text at hand is valid. The last takes any bytes.
	 */
	private String candidates(int count) {
		return Stream.of("windows-1252", "windows-1250", "windows-1251", "GBK", "Shift_JIS", "x-MacRoman", "IBM850")
			.filter((name) -> !Charset.forName(name)
				.newDecoder()
				.decode(ByteBuffer.wrap(this.raw, 0, count), CharBuffer.allocate(count), false)
				.isError())
			.collect(Collectors.joining(", "));
	}

	private int endOfRun(int from, int count) {
		int end = from;
		while (end < count && this.raw[end] < 0) {
			end++;
		}
		return end;
	}

	private boolean isWestern(int from, int to, int count) {
		int letters = 0;
		int symbols = 0;
		int changes = 0;
		for (int at = from; at < to; at++) {
			char character = CHARACTERS[this.raw[at] & 0xFF];
			if (character == '\uFFFD' || startsLikelyUtf8(at, to)) {
				return false;
			}
			changes += (character != '\u00A0' && (at == from || this.raw[at] != this.raw[at - 1])) ? 1 : 0;
			if (Character.isLetter(character)) {
				letters++;
			}
			else if (PUNCTUATION.indexOf(character) < 0 && (at == from || this.raw[at] != this.raw[at - 1])) {
				symbols++;
			}
		}
		boolean letterBefore = Character.isLetter(this.previous);
		boolean letterAfter = to < count && Character.isLetter(this.raw[to]);
		boolean capitalInWord = Character.isLowerCase(this.previous) && to < count
				&& Character.isLowerCase(this.raw[to]) && Character.isUpperCase(CHARACTERS[this.raw[from] & 0xFF]);
		if (capitalInWord || (letterBefore && letterAfter && symbols > 0)) {
			return false;
		}
		if (to - from > MAX_RUN && changes > 1 && (symbols > 0 || (letters > 1 && changes > MAX_RUN))) {
			return false;
		}
		return letters + symbols <= MAX_RUN && (letters < 2 || letterBefore || letterAfter);
	}

	/** Other sequences, such as an accent before a closing quote, arise by chance. */
	private boolean startsLikelyUtf8(int at, int to) {
		int lead = this.raw[at] & 0xFF;
		int length = Utf8Input.sequenceLength(this.raw, at, to);
		return length == 4 || (length > 0 && (lead <= 0xC5 || lead == 0xE2 || lead == 0xEF));
	}

}
