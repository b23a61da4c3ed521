package dev.requestarena.web.internal.request;

import jakarta.servlet.ServletRequest;
import org.jspecify.annotations.Nullable;

/**
 * What the library needs from a server and the Servlet API does not offer. It is a
 * request attribute where the server is known, and is for the dispatching thread.
 */
public abstract class ClientConnection {

	/** Where the server is not known, this names the request's lifecycle itself. */
	public static final String ATTRIBUTE = RequestLifecycle.class.getName();

	/** Kept here, so that a request has one attribute and not two. */
	@Nullable RequestLifecycle lifecycle;

	public static @Nullable ClientConnection of(ServletRequest request) {
		return (request.getAttribute(ATTRIBUTE) instanceof ClientConnection connection) ? connection : null;
	}

	/** Returns the lifecycle of the request, if it has reached the library's filter. */
	public final @Nullable RequestLifecycle lifecycle() {
		return this.lifecycle;
	}

	/**
	 * Tells whether the servlet sends files by a short cut that any wrapper turns off.
	 */
	public abstract boolean sendsFiles();

	/** Returns how much of the body has been read, by anyone. */
	public abstract long bodyBytesRead();

	/** Ends the reply so that the client can tell that it is not whole. */
	public abstract void abort(Exception cause);

}
