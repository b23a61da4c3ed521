package dev.requestarena.web;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ReadListener;
import jakarta.servlet.RequestDispatcher;
import org.apache.catalina.connector.Request;
import org.apache.coyote.ActionCode;
import org.apache.tomcat.util.net.ApplicationBufferHandler;

/**
 * Discards the rest of a body whose reply has been sent. Finishing a reply closes the
 * servlet's input stream, so this reads from the layer below it. Tomcat calls it on one
 * thread at a time.
 */
final class TomcatDrain implements ReadListener, AsyncListener, ApplicationBufferHandler {

	private static final long POLL_NANOS = 2_000_000;

	private final Request request;

	private final org.apache.coyote.Request input;

	private final long timeoutNanos;

	private final long startedAt = System.nanoTime();

	private long bytesLeft;

	private ByteBuffer discarded = ByteBuffer.allocate(0);

	private boolean over;

	TomcatDrain(Request request, long maxBytes, Duration timeout) {
		this.request = request;
		this.input = request.getCoyoteRequest();
		this.bytesLeft = maxBytes;
		this.timeoutNanos = TimeUnit.NANOSECONDS.convert(timeout);
	}

	/** Drains as data arrives, with no thread in between. */
	void start() {
		// Tomcat would take an exception that has had its error page for a new one.
		this.request.removeAttribute(RequestDispatcher.ERROR_EXCEPTION);
		this.request.setAsyncSupported(true);
		AsyncContext context = this.request.startAsync();
		context.setTimeout(Math.max(1, TimeUnit.NANOSECONDS.toMillis(this.timeoutNanos)));
		context.addListener(this);
		this.input.setReadListener(this);
	}

	/**
	 * Drains on this thread. It polls, since a blocking read would ignore the timeout.
	 */
	void runHere() {
		while (withinBounds() && !this.input.isFinished() && !Thread.currentThread().isInterrupted()) {
			this.input.action(ActionCode.AVAILABLE, true);
			if (this.input.getAvailable() == 0) {
				LockSupport.parkNanos(POLL_NANOS);
			}
			else if (!discard()) {
				break;
			}
		}
		giveUpOnTheRest();
	}

	@Override
	public void onDataAvailable() {
		while (!this.over && !this.input.isFinished() && this.input.isReady()) {
			if (!withinBounds() || !discard()) {
				finish();
			}
		}
	}

	private boolean withinBounds() {
		return this.bytesLeft > 0 && System.nanoTime() - this.startedAt < this.timeoutNanos;
	}

	/** Tells whether more may follow. */
	private boolean discard() {
		try {
			int count = this.input.doRead(this);
			this.bytesLeft -= Math.max(count, 0);
			return count >= 0;
		}
		catch (IOException ex) {
			// A client that has seen the reply may well hang up.
			return false;
		}
	}

	private void giveUpOnTheRest() {
		if (!this.input.isFinished()) {
			this.input.action(ActionCode.DISABLE_SWALLOW_INPUT, null);
			// That marks the response as failed, but it needs no further error page.
			this.request.getResponse().setErrorReported();
		}
	}

	private void finish() {
		if (!this.over) {
			this.over = true;
			giveUpOnTheRest();
			this.request.getAsyncContextInternal().complete();
		}
	}

	@Override
	public void onAllDataRead() {
		finish();
	}

	@Override
	public void onError(Throwable failure) {
		finish();
	}

	@Override
	public void onError(AsyncEvent event) {
		finish();
	}

	@Override
	public void onTimeout(AsyncEvent event) {
		finish();
	}

	@Override
	public void onComplete(AsyncEvent event) {
		this.over = true;
	}

	@Override
	public void onStartAsync(AsyncEvent event) {
		// This is the request's last cycle.
	}

	@Override
	public void setByteBuffer(ByteBuffer buffer) {
		this.discarded = buffer;
	}

	@Override
	public ByteBuffer getByteBuffer() {
		return this.discarded;
	}

	@Override
	public void expand(int size) {
		// Tomcat lends its own buffer for each read.
	}

}
