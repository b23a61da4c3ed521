package dev.requestarena.web.internal.request;

import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestEvent;
import jakarta.servlet.ServletRequestListener;

/**
 * Ends a synchronous request that kept its arena for an error page which never came. The
 * container calls it on the request's thread, after the filters have unwound.
 * <p>
 * On embedded Tomcat the valve does this instead, as any listener there makes each change
 * of a request attribute build an event. Jetty calls listeners before the error page, and
 * has a hook of its own.
 */
public final class RequestEndListener implements ServletRequestListener {

	/** The context parameter that says that the valve is there. */
	public static final String REPLACED = RequestEndListener.class.getName() + ".replaced";

	/**
	 * The request attribute that says that something will hear of its end. On Jetty it
	 * also supplies the count of the body's bytes that have been read.
	 */
	public static final String WATCHED = RequestEndListener.class.getName();

	public static void addTo(ServletContext context) {
		if (context.getInitParameter(REPLACED) == null) {
			context.addListener(new RequestEndListener());
		}
	}

	/** Tells whether this or the valve will hear of the end; under MockMvc none does. */
	public static boolean watches(ServletRequest request) {
		return ClientConnection.of(request) != null || request.getAttribute(WATCHED) != null;
	}

	@Override
	public void requestInitialized(ServletRequestEvent event) {
		event.getServletRequest().setAttribute(WATCHED, true);
	}

	@Override
	public void requestDestroyed(ServletRequestEvent event) {
		event.getServletRequest().removeAttribute(WATCHED);
		RequestLifecycle.serverIsDone(event.getServletRequest()::getAttribute);
	}

}
