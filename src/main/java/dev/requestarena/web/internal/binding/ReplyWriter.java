package dev.requestarena.web.internal.binding;

import java.io.PrintWriter;

/** The text output of an {@link WatchedResponse}. It buffers nothing of its own. */
final class ReplyWriter extends PrintWriter {

	private final WatchedResponse response;

	ReplyWriter(PrintWriter out, WatchedResponse response) {
		super(out);
		this.response = response;
	}

	@Override
	public void write(int character) {
		this.response.reportUsage();
		super.write(character);
	}

	@Override
	public void write(char[] text, int offset, int length) {
		this.response.reportUsage();
		super.write(text, offset, length);
	}

	@Override
	public void write(String text, int offset, int length) {
		this.response.reportUsage();
		super.write(text, offset, length);
	}

	@Override
	public void println() {
		write(System.lineSeparator());
	}

	@Override
	public void flush() {
		this.response.reportUsage();
		super.flush();
	}

	@Override
	public void close() {
		if (this.response.mayClose()) {
			super.close();
		}
	}

}
