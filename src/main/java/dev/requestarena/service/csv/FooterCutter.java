package dev.requestarena.service.csv;

import java.io.IOException;

import org.jspecify.annotations.Nullable;

/**
 * Leaves out the last lines of a text, whatever is in them. Empty lines and comments are
 * not counted.
 */
final class FooterCutter implements TextInput {

	private static final int MOST_BYTES = 64 * 1024;

	private final TextInput input;

	private final long lines;

	private final Syntax syntax;

	private final byte[] held = new byte[2 * MOST_BYTES];

	private int start;

	/** The text before this is known to be no part of the footer. */
	private int free;

	private int end;

	private boolean ended;

	/** Whether text has had to go that may yet prove to be of the footer. */
	private boolean forced;

	private @Nullable UnreadableException fault;

	FooterCutter(TextInput input, long lines, Syntax syntax) {
		this.input = input;
		this.lines = lines;
		this.syntax = syntax;
	}

	@Override
	public int read(byte[] target, int offset, int length) throws IOException {
		while (this.start == this.free && !this.ended) {
			readMore();
		}
		if (this.start == this.free && this.fault != null) {
			throw this.fault;
		}
		int count = Math.min(length, this.free - this.start);
		System.arraycopy(this.held, this.start, target, offset, count);
		this.start += count;
		return (count > 0) ? count : -1;
	}

	private void readMore() throws IOException {
		this.end -= this.start;
		System.arraycopy(this.held, this.start, this.held, 0, this.end);
		this.start = 0;
		try {
			int read = this.input.read(this.held, this.end, this.held.length - this.end);
			this.ended = read < 0;
			this.end += Math.max(read, 0);
		}
		catch (UnreadableException ex) {
			// The text before a fault goes first, so that its line can be told.
			this.fault = ex;
			this.ended = true;
			this.free = this.end;
			return;
		}
		int footer = startOfFooter();
		this.forced = (this.forced && footer == 0) || this.end - footer > MOST_BYTES;
		this.free = Math.max(footer, this.end - MOST_BYTES);
		if (this.ended && this.forced) {
			throw TableException.badParameter("A footer of " + this.lines + " lines is longer than " + MOST_BYTES
					+ " bytes. Remove it from the file.");
		}
	}

	private int startOfFooter() {
		int at = this.end;
		boolean content = false;
		for (long found = 0; at > 0; at--) {
			byte before = this.held[at - 1];
			if (before != '\n' && before != '\r') {
				content |= (before & 0xFF) > ' ' && ",;|".indexOf(before) < 0;
				continue;
			}
			// A line that is still coming may yet prove to be a comment.
			found += (content && !this.syntax.startsComment(this.held, at, this.end) && (this.ended || endsAfter(at)))
					? 1 : 0;
			if (found == this.lines) {
				break;
			}
			content = false;
		}
		return at;
	}

	private boolean endsAfter(int from) {
		int at = from;
		while (at < this.end && this.held[at] != '\n' && this.held[at] != '\r') {
			at++;
		}
		return at < this.end;
	}

}
