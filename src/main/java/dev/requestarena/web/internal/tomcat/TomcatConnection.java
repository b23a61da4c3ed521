package dev.requestarena.web.internal.tomcat;

import java.io.IOException;
import java.util.Map;

import jakarta.servlet.DispatcherType;
import org.apache.catalina.connector.Request;
import org.apache.catalina.servlets.DefaultServlet;
import org.apache.coyote.ActionCode;
import org.apache.coyote.CloseNowException;

import dev.requestarena.web.internal.request.ClientConnection;

/** One request's connection or HTTP/2 stream. */
final class TomcatConnection extends ClientConnection {

	private final Request request;

	private TomcatConnection(Request request) {
		this.request = request;
	}

	/**
	 * Returns the same one for each dispatch of a request. The servlet request finds it
	 * as an attribute, but the application can neither list that nor hear of it.
	 */
	static TomcatConnection attachTo(Request request) {
		if (request.getCoyoteRequest().getAttribute(ATTRIBUTE) instanceof TomcatConnection known) {
			return known;
		}
		TomcatConnection connection = new TomcatConnection(request);
		request.getCoyoteRequest().setAttribute(ATTRIBUTE, connection);
		return connection;
	}

	@Override
	public boolean sendsFiles() {
		return this.request.getDispatcherType() == DispatcherType.REQUEST && this.request.getWrapper() != null
				&& this.request.getWrapper().getServlet() instanceof DefaultServlet;
	}

	@Override
	public long bodyBytesRead() {
		return this.request.getCoyoteRequest().getBytesRead();
	}

	@Override
	public void abort(Exception cause) {
		var reply = this.request.getResponse().getCoyoteResponse();
		if (this.request.getProtocol().startsWith("HTTP/2")) {
			// Tomcat ends even a failed stream cleanly, with its trailers if it has any.
			// Only an I/O failure on the way there makes it send a reset instead.
			reply.setTrailerFields(() -> TomcatConnection.<RuntimeException>fail(new CloseNowException(cause)));
		}
		reply.action(ActionCode.CLOSE_NOW, cause);
	}

	@SuppressWarnings("unchecked")
	private static <X extends Exception> Map<String, String> fail(IOException failure) throws X {
		throw (X) failure;
	}

}
