package dev.requestarena.web.internal.binding;

import java.io.PrintWriter;

/** The text output of a response that is watched. It buffers nothing of its own. */
final class ReplyWriter extends PrintWriter {

	private final ReplyWatch watch;

	ReplyWriter(PrintWriter out, ReplyWatch watch) {
		super(out);
		this.watch = watch;
	}

	@Override
	public void write(int character) {
		this.watch.beforeWrite(1);
		super.write(character);
	}

	@Override
	public void write(char[] text, int offset, int length) {
		this.watch.beforeWrite(length);
		super.write(text, offset, length);
	}

	@Override
	public void write(String text, int offset, int length) {
		this.watch.beforeWrite(length);
		super.write(text, offset, length);
	}

	@Override
	public void println() {
		write(System.lineSeparator());
	}

	@Override
	public void flush() {
		this.watch.beforeWrite(0);
		super.flush();
	}

	@Override
	public void close() {
		if (this.watch.mayClose()) {
			super.close();
		}
	}

}
