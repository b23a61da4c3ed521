package dev.requestarena.web;

import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestEvent;
import jakarta.servlet.ServletRequestListener;

/**
 * Ends a synchronous request that kept its arena for an error page which never came. The
 * container calls it on the request's thread, after the filters have unwound.
 */
final class RequestEndListener implements ServletRequestListener {

	private static final String WATCHED = RequestEndListener.class.getName();

	/** Tells whether this listener will hear of the end; under MockMvc it does not. */
	static boolean watches(ServletRequest request) {
		return request.getAttribute(WATCHED) != null;
	}

	@Override
	public void requestInitialized(ServletRequestEvent event) {
		event.getServletRequest().setAttribute(WATCHED, true);
	}

	@Override
	public void requestDestroyed(ServletRequestEvent event) {
		event.getServletRequest().removeAttribute(WATCHED);
		Exchange exchange = Exchange.of(event.getServletRequest());
		if (exchange != null && !exchange.isAsync()) {
			exchange.end();
		}
	}

}
