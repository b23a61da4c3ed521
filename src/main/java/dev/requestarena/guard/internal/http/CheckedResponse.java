package dev.requestarena.guard.internal.http;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.function.IntConsumer;

import dev.requestarena.guard.internal.core.Checkpoints;
import dev.requestarena.web.internal.binding.ReplyStream;
import dev.requestarena.web.internal.binding.ReplyWatch;
import dev.requestarena.web.internal.binding.ReplyWriter;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import org.jspecify.annotations.Nullable;

/** A handler's response, with a checkpoint before a filter can keep what is written. */
final class CheckedResponse extends HttpServletResponseWrapper implements ReplyWatch {

	private final IntConsumer checkpoint;

	private @Nullable ServletOutputStream stream;

	private @Nullable PrintWriter writer;

	CheckedResponse(HttpServletResponse response, IntConsumer checkpoint) {
		super(response);
		this.checkpoint = checkpoint;
	}

	@Override
	public void beforeWrite(int length) {
		this.checkpoint.accept(length);
	}

	@Override
	public boolean mayClose() {
		return !Checkpoints.hasThrown();
	}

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
