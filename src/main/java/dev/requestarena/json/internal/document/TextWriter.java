package dev.requestarena.json.internal.document;

import java.io.Writer;

import tools.jackson.core.JsonParser;

/** Writes one string or number to a tape, in as many pieces as the parser gives it. */
final class TextWriter extends Writer {

	/** So many {@code char}s always fit a short string. */
	private static final int SHORT_CHARS = (0xFF - Tag.SHORT_STRING) / Chars.MOST_BYTES;

	private static final int PIECE = 512;

	private final Tape tape;

	private final Runnable progress;

	/** Where the tag is in the tape's buffer, while the text is short. */
	private int tagAt;

	/** The {@code char}s that it may still take and be short, or -1. */
	private int room;

	/** The position of the tag, once it is long. */
	private int start;

	TextWriter(Tape tape, Runnable progress) {
		this.tape = tape;
		this.progress = progress;
	}

	void string(JsonParser parser) {
		begin(SHORT_CHARS);
		parser.readString(this);
		end(Tag.SHORT_STRING, Tag.STRING);
	}

	void number(char[] digits, int from, int count) {
		begin(Tag.SHORT_STRING - Tag.SHORT_NUMBER - 1);
		write(digits, from, count);
		end(Tag.SHORT_NUMBER, Tag.NUMBER);
	}

	void name(String name) {
		begin((Tag.LONG_NAME - 1) / ((name.length() < Tag.LONG_NAME && isAscii(name)) ? 1 : Chars.MOST_BYTES));
		write(name.toCharArray(), 0, name.length());
		end(Tag.SPELLED, Tag.SPELLED | Tag.LONG_NAME);
	}

	private static boolean isAscii(String text) {
		int seen = 0;
		for (int i = 0; i < text.length(); i++) {
			seen |= text.charAt(i);
		}
		return seen < 0x80;
	}

	private void begin(int shortChars) {
		this.tape.need(Tag.HEADER_BYTES + SHORT_CHARS * Chars.MOST_BYTES);
		this.tagAt = this.tape.filled++;
		this.room = shortChars;
	}

	@Override
	public void write(char[] chars, int from, int count) {
		if (count <= this.room) {
			this.room -= count;
			this.tape.filled = Chars.encode(chars, from, count, this.tape.buffer, this.tape.filled);
		}
		else {
			writeLong(chars, from, count);
		}
	}

	private void writeLong(char[] chars, int from, int count) {
		Tape out = this.tape;
		if (this.room >= 0) {
			this.room = -1;
			this.start = out.length() - out.filled + this.tagAt;
			System.arraycopy(out.buffer, this.tagAt + 1, out.buffer, this.tagAt + Tag.HEADER_BYTES,
					out.filled - this.tagAt - 1);
			out.filled += Integer.BYTES;
		}
		for (int done = 0; done < count; done += PIECE) {
			int piece = Math.min(count - done, PIECE);
			out.need(piece * Chars.MOST_BYTES);
			out.filled = Chars.encode(chars, from + done, piece, out.buffer, out.filled);
		}
		this.progress.run();
	}

	private void end(int shortTag, int longTag) {
		if (this.room >= 0) {
			this.tape.buffer[this.tagAt] = (byte) (shortTag + this.tape.filled - this.tagAt - 1);
		}
		else {
			this.tape.setByte(this.start, longTag);
			this.tape.setInt(this.start + 1, this.tape.length() - this.start - Tag.HEADER_BYTES);
		}
	}

	@Override
	public void flush() {
	}

	@Override
	public void close() {
	}

}
