package dev.requestarena.web.internal.binding;

import java.io.IOException;
import java.io.PrintWriter;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import org.jspecify.annotations.Nullable;

/** A response that sees each write to its stream or writer before it is made. */
public abstract class ReplyWatch extends HttpServletResponseWrapper {

	private @Nullable ServletOutputStream stream;

	private @Nullable PrintWriter writer;

	protected ReplyWatch(HttpServletResponse response) {
		super(response);
	}

	/** Announces so many bytes or characters, which are 0 for a flush. */
	public abstract void beforeWrite(int length);

	public abstract boolean mayClose();

	@Override
	public ServletOutputStream getOutputStream() throws IOException {
		ServletOutputStream target = super.getOutputStream();
		if (this.stream == null) {
			this.stream = new ReplyStream(target, this);
		}
		return this.stream;
	}

	@Override
	public PrintWriter getWriter() throws IOException {
		PrintWriter target = super.getWriter();
		if (this.writer == null) {
			this.writer = new ReplyWriter(target, this);
		}
		return this.writer;
	}

	@Override
	public void reset() {
		super.reset();
		this.stream = null;
		this.writer = null;
	}

}
