package dev.requestarena.web;

import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestEvent;
import jakarta.servlet.ServletRequestListener;

/**
 * Ends a synchronous request that kept its arena for an error page which never came. The
 * container calls it on the request's thread, after the filters have unwound.
 * <p>
 * On embedded Tomcat the valve does this instead, as any listener there makes each change
 * of a request attribute build an event.
 */
final class RequestEndListener implements ServletRequestListener {

	/** The context parameter that says that the valve is there. */
	static final String REPLACED = RequestEndListener.class.getName() + ".replaced";

	private static final String WATCHED = RequestEndListener.class.getName();

	static void addTo(ServletContext context) {
		if (context.getInitParameter(REPLACED) == null) {
			context.addListener(new RequestEndListener());
		}
	}

	/** Tells whether this or the valve will hear of the end; under MockMvc none does. */
	static boolean watches(ServletRequest request) {
		return ClientConnection.of(request) != null || request.getAttribute(WATCHED) != null;
	}

	static void requestEnded(ServletRequest request) {
		Exchange exchange = Exchange.of(request);
		if (exchange != null && !exchange.isAsync()) {
			exchange.end();
		}
	}

	@Override
	public void requestInitialized(ServletRequestEvent event) {
		event.getServletRequest().setAttribute(WATCHED, true);
	}

	@Override
	public void requestDestroyed(ServletRequestEvent event) {
		event.getServletRequest().removeAttribute(WATCHED);
		requestEnded(event.getServletRequest());
	}

}
