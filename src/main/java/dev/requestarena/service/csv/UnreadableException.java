package dev.requestarena.service.csv;

import java.io.IOException;

/**
 * Bytes that cannot become text, raised by a stream that does not know which line it has
 * reached. The reader adds the line.
 */
public final class UnreadableException extends IOException {

	private final String reason;

	public UnreadableException(String reason) {
		super(reason);
		this.reason = reason;
	}

	public TableException at(long line) {
		return TableException.malformed(line, this.reason);
	}

}
