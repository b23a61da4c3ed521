package dev.requestarena.web.internal.binding;

import java.io.IOException;

import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

import dev.requestarena.web.internal.arena.HeldArena;

/**
 * Keeps {@code Arena-Used-Bytes} current up to the commit, and notices when an error page
 * is due. Like any response, it is for one thread at a time.
 */
final class WatchedResponse extends ReplyWatch {

	private static final String USED_BYTES = "Arena-Used-Bytes";

	private final HeldArena arena;

	private boolean reporting;

	private long reported = -1;

	private boolean errorSent;

	WatchedResponse(HttpServletResponse response, HeldArena arena, boolean reporting) {
		super(response);
		this.arena = arena;
		this.reporting = reporting;
	}

	/** Called before anything that may commit the response. */
	void reportUsage() {
		if (!this.reporting) {
			return;
		}
		if (isCommitted()) {
			this.reporting = false;
			return;
		}
		long used = this.arena.budget.usedBytes();
		if (used != this.reported) {
			this.reported = used;
			setHeader(USED_BYTES, Long.toString(used));
		}
	}

	/**
	 * A try-with-resources statement closes the output while a refusal is still on its
	 * way up, which would make a cut reply look whole. After any refusal, closing is left
	 * to the container.
	 */
	@Override
	public boolean mayClose() {
		reportUsage();
		return this.arena.budget.limit.statistics().refusals() == 0 && this.arena.stop() == null;
	}

	@Override
	public void beforeWrite(int length) {
		if (this.arena.watch != null) {
			this.arena.watch.writing(length);
		}
		reportUsage();
	}

	boolean isErrorSent() {
		return this.errorSent;
	}

	@Override
	public void reset() {
		super.reset();
		this.reported = -1;
	}

	@Override
	public void flushBuffer() throws IOException {
		beforeWrite(0);
		super.flushBuffer();
	}

	@Override
	public void sendError(int status) throws IOException {
		beforeWrite(0);
		super.sendError(status);
		this.errorSent = true;
	}

	@Override
	public void sendError(int status, @Nullable String message) throws IOException {
		beforeWrite(0);
		super.sendError(status, message);
		this.errorSent = true;
	}

	@Override
	public void sendRedirect(String location) throws IOException {
		beforeWrite(0);
		super.sendRedirect(location);
	}

	@Override
	public void sendRedirect(String location, int status, boolean clearBuffer) throws IOException {
		beforeWrite(0);
		super.sendRedirect(location, status, clearBuffer);
	}

	@Override
	public void setContentLength(int length) {
		beforeWrite(0);
		super.setContentLength(length);
	}

	@Override
	public void setContentLengthLong(long length) {
		beforeWrite(0);
		super.setContentLengthLong(length);
	}

}
