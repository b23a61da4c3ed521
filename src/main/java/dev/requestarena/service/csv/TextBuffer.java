package dev.requestarena.service.csv;

import java.io.IOException;
import java.util.Arrays;

/**
 * A sliding window on a file's text, with the line that its unread part starts on. A zero
 * byte follows the text.
 */
final class TextBuffer {

	/** With its index, this stays in the processor's nearest caches. */
	static final int USUAL_BYTES = 32 * 1024;

	private final TextInput input;

	private final CsvLimits limits;

	private final LongRows longRows;

	private boolean hasTurn;

	byte[] bytes = new byte[USUAL_BYTES + Words.PADDING];

	int position;

	int limit;

	long line = 1;

	/** Whether the file ends at {@link #limit}. */
	boolean ended;

	TextBuffer(TextInput input, CsvLimits limits, LongRows longRows) {
		this.input = input;
		this.limits = limits;
		this.longRows = longRows;
	}

	/** Moves the unread text to the front, and adds at least a character or the end. */
	void refill() throws IOException {
		this.limit -= this.position;
		System.arraycopy(this.bytes, this.position, this.bytes, 0, this.limit);
		this.position = 0;
		if (room() < TextInput.MIN_ROOM) {
			grow();
		}
		try {
			while (!this.ended && room() >= TextInput.MIN_ROOM) {
				int read = this.input.read(this.bytes, this.limit, room());
				this.ended = read < 0;
				this.limit += Math.max(read, 0);
			}
		}
		catch (UnreadableException ex) {
			throw ex.at(this.line + lineEnds(this.bytes, 0, this.limit));
		}
		this.bytes[this.limit] = 0;
	}

	private int room() {
		return this.bytes.length - Words.PADDING - this.limit;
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
		int size = Math.min(2 * this.limit, this.limits.rowBytes() + 2 * TextInput.MIN_ROOM);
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
