package dev.requestarena.web;

import java.io.IOException;

import jakarta.servlet.ServletRequest;
import org.jspecify.annotations.Nullable;

/**
 * What refusals need from a connection and the Servlet API does not offer. It is a
 * request attribute where the container is known, and is for the dispatching thread.
 */
interface ClientConnection {

	String ATTRIBUTE = ClientConnection.class.getName();

	static @Nullable ClientConnection of(ServletRequest request) {
		return (request.getAttribute(ATTRIBUTE) instanceof ClientConnection connection) ? connection : null;
	}

	/** Tells whether the client has more to send, and would meet a reset. */
	boolean hasUnreadBody();

	/**
	 * Sends the whole reply, then discards the rest of the body within bounds.
	 * @param onThisThread whether to wait here, because a new asynchronous cycle would
	 * drop the listeners of an earlier one
	 */
	void drain(boolean onThisThread) throws IOException;

	/** Closes the connection without ending the reply. */
	void abort(Exception cause);

}
