package dev.requestarena.service.csv;

import java.io.IOException;

/**
 * Bytes that cannot become text, raised by a stream that does not know which line it has
 * reached. The reader adds the line.
 */
public final class UnreadableException extends IOException {

	private final long linesBack;

	public UnreadableException(String reason) {
		this(reason, 0);
	}

	/** For a fault that has only now proved to be one. */
	UnreadableException(String reason, long linesBack) {
		super(reason);
		this.linesBack = linesBack;
	}

	public TableException at(long line) {
		return TableException.malformed(line - this.linesBack, String.valueOf(getMessage()));
	}

}
