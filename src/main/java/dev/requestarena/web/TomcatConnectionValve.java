package dev.requestarena.web;

import java.io.IOException;
import java.time.Duration;

import jakarta.servlet.ServletException;
import org.apache.catalina.Context;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.valves.ValveBase;
import org.apache.coyote.ActionCode;
import org.apache.coyote.http11.Http11InputBuffer;

/**
 * Lets error replies reach clients that are still uploading to Tomcat, lets a cut reply
 * be aborted, and lets an arena last until the error page. Auto-configuration installs
 * it. Thread-safe; it lives as long as the server.
 */
public final class TomcatConnectionValve extends ValveBase {

	private final long maxBytes;

	private final Duration timeout;

	/**
	 * Creates the valve.
	 * @param maxBytes the most of a body to discard after an error reply
	 * @param timeout the longest to spend on that
	 */
	public TomcatConnectionValve(long maxBytes, Duration timeout) {
		super(true);
		this.maxBytes = maxBytes;
		this.timeout = timeout;
	}

	/** Adds the valve to an application's host, which is where error pages are run. */
	public void install(Context application) {
		application.getParent().getPipeline().addValve(this);
		application.addParameter(RequestEndListener.REPLACED, "true");
	}

	@Override
	public void invoke(Request request, Response response) throws IOException, ServletException {
		request.setAttribute(ClientConnection.ATTRIBUTE, new Connection(request));
		try {
			getNext().invoke(request, response);
		}
		finally {
			RequestEndListener.requestEnded(request);
		}
	}

	private final class Connection implements ClientConnection {

		private final Request request;

		private boolean aborted;

		Connection(Request request) {
			this.request = request;
		}

		@Override
		public boolean hasUnreadBody() {
			var input = this.request.getCoyoteRequest();
			// HTTP/2 can stop an upload without harm to the reply.
			if (this.aborted || !(input.getInputBuffer() instanceof Http11InputBuffer) || input.isFinished()
					|| input.getReadListener() != null) {
				return false;
			}
			// Tomcat itself skips a rest that has already arrived.
			input.action(ActionCode.AVAILABLE, false);
			long length = input.getContentLengthLong();
			return length < 0 || length - input.getBytesRead() > input.getAvailable();
		}

		@Override
		public void drain(boolean onThisThread) throws IOException {
			Response response = this.request.getResponse();
			response.setSuspended(false);
			response.finishResponse();
			TomcatDrain drain = new TomcatDrain(this.request, TomcatConnectionValve.this.maxBytes,
					TomcatConnectionValve.this.timeout);
			if (onThisThread) {
				drain.runHere();
			}
			else {
				drain.start();
			}
		}

		@Override
		public void abort(Exception cause) {
			this.aborted = true;
			this.request.getResponse().getCoyoteResponse().action(ActionCode.CLOSE_NOW, cause);
		}

	}

}
