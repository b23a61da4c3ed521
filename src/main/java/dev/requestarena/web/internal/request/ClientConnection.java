package dev.requestarena.web.internal.request;

import jakarta.servlet.ServletRequest;
import org.jspecify.annotations.Nullable;

/**
 * What the library needs from a server and the Servlet API does not offer. It is a
 * request attribute where the server is known, and is for the dispatching thread.
 */
public interface ClientConnection {

	String ATTRIBUTE = ClientConnection.class.getName();

	static @Nullable ClientConnection of(ServletRequest request) {
		return (request.getAttribute(ATTRIBUTE) instanceof ClientConnection connection) ? connection : null;
	}

	/** Sets a request attribute that the application can neither list nor hear of. */
	void setHiddenAttribute(String name, Object value);

	/**
	 * Tells whether the servlet sends files by a short cut that any wrapper turns off.
	 */
	boolean sendsFiles();

	/** Returns how much of the body has been read, by anyone. */
	long bodyBytesRead();

	/** Ends the reply so that the client can tell that it is not whole. */
	void abort(Exception cause);

}
