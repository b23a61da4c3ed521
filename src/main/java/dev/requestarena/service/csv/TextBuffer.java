package dev.requestarena.service.csv;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/**
 * A sliding window on a file's text, with the line that its unread part starts on. A zero
 * byte follows the text. The lines that may yet prove to be the footer lie beyond that.
 */
final class TextBuffer {

	private static final int MOST_FOOTER_BYTES = 64 * 1024;

	/** A read needs this much room. */
	private static final int MIN_ROOM = 16;

	/**
	 * Valid UTF-8. It may read into the padding, and gives all the text before a fault
	 * first, so that the fault's line can be told.
	 */
	private final InputStream input;

	private final CsvOptions options;

	private final CsvLimits limits;

	private final LongRows longRows;

	private boolean hasTurn;

	/** The end of all that has been read, and the byte whose place the zero has taken. */
	private int filled;

	private byte displaced;

	byte[] bytes;

	int position;

	int limit;

	long line = 1;

	/** Whether the file ends at {@link #limit}. */
	boolean ended;

	TextBuffer(InputStream input, CsvOptions options, CsvLimits limits, LongRows longRows) {
		this.input = input;
		this.options = options;
		this.bytes = new byte[((options.footer() > 0) ? 3 : 1) * limits.bufferBytes() + Words.PADDING];
		this.limits = limits;
		this.longRows = longRows;
	}

	/** Moves the unread text to the front, and reads at least a character or the end. */
	void refill() throws IOException {
		this.bytes[this.limit] = this.displaced;
		this.limit -= this.position;
		this.filled -= this.position;
		System.arraycopy(this.bytes, this.position, this.bytes, 0, this.filled);
		this.position = 0;
		if (room() < MIN_ROOM) {
			grow();
		}
		try {
			while (!this.ended && room() >= MIN_ROOM) {
				int read = this.input.read(this.bytes, this.filled, room());
				this.ended = read < 0;
				this.filled += Math.max(read, 0);
			}
		}
		catch (UnreadableException ex) {
			throw ex.at(this.line + lineEnds(this.bytes, 0, this.filled));
		}
		int footer = startOfFooter();
		if (this.ended && this.filled - footer >= MOST_FOOTER_BYTES) {
			throw TableException.badParameter("A footer of " + this.options.footer() + " lines is longer than "
					+ MOST_FOOTER_BYTES + " bytes. Remove it from the file.");
		}
		this.limit = Math.max(footer, this.filled - MOST_FOOTER_BYTES);
		this.displaced = this.bytes[this.limit];
		this.bytes[this.limit] = 0;
	}

	/**
	 * Counts back whatever lines there are, but for empty ones, comments and one still
	 * coming.
	 */
	private int startOfFooter() {
		int at = this.filled;
		boolean whole = this.ended;
		boolean content = false;
		for (long found = 0; at > 0 && this.options.footer() > 0; at--) {
			byte before = this.bytes[at - 1];
			if (before != '\n' && before != '\r') {
				content |= (before & 0xFF) > ' ' && ",;|".indexOf(before) < 0;
				continue;
			}
			found += (whole && content && !this.options.syntax().startsComment(this.bytes, at, this.filled)) ? 1 : 0;
			if (found == this.options.footer()) {
				break;
			}
			whole = true;
			content = false;
		}
		return at;
	}

	private int room() {
		return this.bytes.length - Words.PADDING - this.filled;
	}

	/** Tells whether the unread text is more than one row and its line end may be. */
	boolean exceedsRowLimit() {
		return this.limit - this.position > this.limits.rowBytes() + 2;
	}

	private void grow() {
		if (exceedsRowLimit()) {
			throw this.limits.rowTooLarge(this.line);
		}
		if (!this.hasTurn) {
			this.longRows.enter();
			this.hasTurn = true;
		}
		int size = Math.min(2 * this.filled, this.filled - this.limit + this.limits.rowBytes() + 2 * MIN_ROOM);
		this.bytes = Arrays.copyOf(this.bytes, size + Words.PADDING);
	}

	/** Passes a line, quotes and all. Returns false at the end of the file. */
	boolean skipLine() throws IOException {
		while (true) {
			int end = endOfLine(this.position);
			if (this.ended || end < this.limit - 1) {
				boolean any = this.position < this.limit;
				this.position = afterLineEnd(end);
				this.line++;
				return any;
			}
			this.position = end;
			refill();
		}
	}

	int endOfLine(int from) {
		int at = from;
		while (at < this.limit && this.bytes[at] != '\n' && this.bytes[at] != '\r') {
			at++;
		}
		return at;
	}

	int afterLineEnd(int end) {
		return Math.min(this.limit, end + ((this.bytes[end] == '\r' && this.bytes[end + 1] == '\n') ? 2 : 1));
	}

	static int lineEnds(byte[] bytes, int from, int to) {
		int count = 0;
		for (int at = from; at < to; at++) {
			if (bytes[at] == '\r' || (bytes[at] == '\n' && (at == from || bytes[at - 1] != '\r'))) {
				count++;
			}
		}
		return count;
	}

	void close() {
		if (this.hasTurn) {
			this.hasTurn = false;
			this.longRows.leave();
		}
	}

}
