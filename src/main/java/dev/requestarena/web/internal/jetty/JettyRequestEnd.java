package dev.requestarena.web.internal.jetty;

import java.util.function.LongSupplier;

import jakarta.servlet.ServletContext;
import org.eclipse.jetty.ee11.servlet.ServletContextHandler;
import org.eclipse.jetty.server.Context;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.handler.ContextHandler;
import org.jspecify.annotations.Nullable;

import dev.requestarena.web.internal.request.RequestEndListener;
import dev.requestarena.web.internal.request.RequestLifecycle;

/**
 * Ends a synchronous request when Jetty's thread leaves the application, which unlike the
 * call of request listeners is after the error page.
 */
public final class JettyRequestEnd implements ContextHandler.ContextScopeListener {

	private JettyRequestEnd() {
	}

	/** Starts listening if the application runs on Jetty, and tells whether it does. */
	public static boolean addTo(ServletContext context) {
		if (!(context instanceof ServletContextHandler.ServletContextApi jetty)) {
			return false;
		}
		jetty.getContextHandler().addEventListener(new JettyRequestEnd());
		return true;
	}

	@Override
	public void enterScope(Context context, @Nullable Request request) {
		if (request != null && request.getAttribute(RequestEndListener.WATCHED) == null) {
			request.setAttribute(RequestEndListener.WATCHED, (LongSupplier) () -> Request.getContentBytesRead(request));
		}
	}

	@Override
	public void exitScope(Context context, @Nullable Request request) {
		if (request != null) {
			RequestLifecycle.serverIsDone(request::getAttribute);
		}
	}

}
