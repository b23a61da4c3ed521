package dev.requestarena.web.internal.tomcat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.coyote.ActionCode;
import org.apache.coyote.http11.AbstractHttp11Protocol;
import org.apache.coyote.http11.Http11InputBuffer;
import org.apache.tomcat.util.net.ApplicationBufferHandler;

/**
 * Sends an error reply whole, and then discards the rest of the request's body, so that a
 * client which is still sending gets to read the reply. Like Tomcat's own discarding, it
 * waits on the request's thread: an asynchronous cycle would be seen by the application's
 * listeners. Thread-safe.
 */
final class UploadDrain {

	/** Short enough that a fast upload hardly waits on a full socket buffer. */
	private static final long MIN_PAUSE_NANOS = 2_000_000;

	/** The longest that a client which goes on, or hangs up, stays unnoticed. */
	private static final long MAX_PAUSE_NANOS = 500_000_000;

	/** A pause is this part of the client's silence, so it slows an upload little. */
	private static final int SILENCE_PER_PAUSE = 4;

	private static final int TOMCAT_SWALLOW_SIZE = 2 * 1024 * 1024;

	/** Slow uploads get this part of the server's places, and then Tomcat's rules. */
	private static final int PLACES_PER_DRAIN = 4;

	/** Enough for a full admission queue on virtual threads to be refused at once. */
	private static final int MAX_DRAINS = 1000;

	private final DrainLimits limits;

	private final AtomicInteger running = new AtomicInteger();

	UploadDrain(DrainLimits limits) {
		this.limits = limits;
	}

	void finish(Request request, Response response) {
		// HTTP/2 can stop an upload without harm to the reply.
		if (!(request.getConnector().getProtocolHandler() instanceof AbstractHttp11Protocol<?> protocol)
				|| !(request.getCoyoteRequest().getInputBuffer() instanceof Http11InputBuffer)
				|| (this.limits.yieldsToConnector() && protocol.getMaxSwallowSize() != TOMCAT_SWALLOW_SIZE)
				|| !hasUnreadBody(request.getCoyoteRequest())) {
			return;
		}
		try {
			if (this.running.incrementAndGet() <= maxDrains(protocol)) {
				response.setSuspended(false);
				response.finishResponse();
				discard(request.getCoyoteRequest());
			}
		}
		catch (IOException ex) {
			// A client that has seen the reply may well hang up.
			request.getCoyoteRequest().action(ActionCode.DISABLE_SWALLOW_INPUT, null);
		}
		finally {
			this.running.decrementAndGet();
		}
	}

	/** Virtual threads have no maximum, so there a place is a connection. */
	private static int maxDrains(AbstractHttp11Protocol<?> protocol) {
		int places = (protocol.getMaxThreads() > 0) ? protocol.getMaxThreads() : protocol.getMaxConnections();
		return (places > 0) ? Math.min(Math.ceilDiv(places, PLACES_PER_DRAIN), MAX_DRAINS) : MAX_DRAINS;
	}

	private static boolean hasUnreadBody(org.apache.coyote.Request input) {
		AtomicBoolean open = new AtomicBoolean();
		input.action(ActionCode.IS_IO_ALLOWED, open);
		if (!open.get() || input.isFinished() || input.getReadListener() != null) {
			return false;
		}
		// Tomcat itself skips a rest that has already arrived.
		input.action(ActionCode.AVAILABLE, false);
		long length = input.getContentLengthLong();
		return length < 0 || length - input.getBytesRead() > input.getAvailable();
	}

	/**
	 * Finishing a reply closes the servlet's input stream, so this reads from the layer
	 * below it. A blocking read would ignore the timeout, so it looks for bytes, ever
	 * more rarely while none come.
	 */
	private void discard(org.apache.coyote.Request input) throws IOException {
		long startedAt = System.nanoTime();
		long heardAt = startedAt;
		long timeout = TimeUnit.NANOSECONDS.convert(this.limits.timeout());
		Bin bin = new Bin();
		for (long left = this.limits.maxBytes(); !input.isFinished();) {
			long now = System.nanoTime();
			long timeLeft = timeout - (now - startedAt);
			if (left <= 0 || timeLeft <= 0 || Thread.currentThread().isInterrupted()) {
				input.action(ActionCode.DISABLE_SWALLOW_INPUT, null);
				return;
			}
			input.action(ActionCode.AVAILABLE, true);
			if (input.getAvailable() == 0) {
				long pause = Math.clamp((now - heardAt) / SILENCE_PER_PAUSE, MIN_PAUSE_NANOS, MAX_PAUSE_NANOS);
				LockSupport.parkNanos(Math.min(pause, timeLeft));
				continue;
			}
			heardAt = now;
			int count = input.doRead(bin);
			left = (count >= 0) ? left - count : 0;
		}
	}

	/** Takes the buffer that Tomcat lends for each read. */
	private static final class Bin implements ApplicationBufferHandler {

		private ByteBuffer discarded = ByteBuffer.allocate(0);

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
			// There is nothing of its own to grow.
		}

	}

}
