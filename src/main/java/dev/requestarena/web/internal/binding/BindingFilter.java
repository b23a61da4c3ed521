package dev.requestarena.web.internal.binding;

import java.io.IOException;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import dev.requestarena.web.internal.arena.RequestArenas;
import dev.requestarena.web.internal.arena.ThreadBinding;
import dev.requestarena.web.internal.handler.HandlerForecast;
import dev.requestarena.web.internal.handler.HandlerPlan;
import dev.requestarena.web.internal.refusal.RefusalFilter;
import dev.requestarena.web.internal.refusal.RefusalReply;
import dev.requestarena.web.internal.request.ClientConnection;
import dev.requestarena.web.internal.request.RequestEndListener;
import dev.requestarena.web.internal.request.RequestLifecycle;

/**
 * Binds the request's arena to the thread of each dispatch, and decides at the end of one
 * whether the request is over. It is registered first, but counts on nothing of that: it
 * neither finishes the reply nor changes the request's state.
 */
public final class BindingFilter extends HttpFilter {

	private static final Log logger = LogFactory.getLog(BindingFilter.class);

	private final RequestArenas arenas;

	private final HandlerForecast forecast;

	public BindingFilter(RequestArenas arenas, HandlerForecast forecast) {
		this.arenas = arenas;
		this.forecast = forecast;
	}

	@Override
	protected void doFilter(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
			throws IOException, ServletException {
		if (request.getDispatcherType() == DispatcherType.INCLUDE
				&& (ThreadBinding.current() != null || !isErrorPage(request))) {
			chain.doFilter(request, response);
			return;
		}
		ClientConnection connection = ClientConnection.of(request);
		RequestLifecycle lifecycle = join(request, connection);
		WatchedResponse reply = new WatchedResponse(response, lifecycle.arena, this.arenas.settings.responseHeader());
		boolean bare = sendsFiles(request, connection);
		boolean failed = true;
		boolean fatal = false;
		try (var _ = new ThreadBinding(lifecycle.arena)) {
			try {
				lifecycle.errorPageRendered();
				if (bare) {
					reply.reportUsage();
					dispatch(request, response, chain);
				}
				else {
					dispatch(new WatchedRequest(request, lifecycle), reply, chain);
				}
				failed = false;
			}
			catch (VirtualMachineError ex) {
				fatal = true;
				throw ex;
			}
			finally {
				settle(lifecycle, request, reply, failed, bare ? response.getStatus() >= 400 : reply.isErrorSent());
				if (fatal && !lifecycle.isAsync()) {
					// Tomcat lets these through, with no error page and no listener
					// called.
					lifecycle.end();
				}
			}
		}
	}

	/** A container's default servlet is faster with the container's own objects. */
	private static boolean sendsFiles(HttpServletRequest request, @Nullable ClientConnection connection) {
		return (connection != null) ? connection.sendsFiles()
				: "default".equals(request.getHttpServletMapping().getServletName());
	}

	/** Once a response is committed, Tomcat includes the error page in it. */
	private static boolean isErrorPage(HttpServletRequest request) {
		return request.getDispatcherType() == DispatcherType.ERROR
				|| (request.getDispatcherType() == DispatcherType.INCLUDE
						&& request.getAttribute(RequestDispatcher.ERROR_STATUS_CODE) != null);
	}

	/** A dispatch that comes after its arena's release gets a new one. */
	private RequestLifecycle join(HttpServletRequest request, @Nullable ClientConnection connection) {
		RequestLifecycle lifecycle = (request.getDispatcherType() != DispatcherType.REQUEST)
				? RequestLifecycle.of(request) : null;
		if (lifecycle == null || lifecycle.arena.holders() == 0) {
			lifecycle = RequestLifecycle.begin(this.arenas.open(request.getMethod(), HandlerPlan.bodyLength(request)),
					this.forecast, request, connection);
		}
		return lifecycle;
	}

	private static void dispatch(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
			throws IOException, ServletException {
		try {
			RefusalFilter.answerRefusals(request, response, chain);
		}
		catch (IOException | ServletException | RuntimeException ex) {
			ClientConnection connection = ClientConnection.of(request);
			Exception refusal = RefusalReply.find(ex);
			if (refusal == null || connection == null || !response.isCommitted()) {
				throw ex;
			}
			logger.warn("Aborting a reply that had begun when memory was refused. " + refusal.getMessage());
			connection.abort(refusal);
		}
	}

	/** Ends the request or leaves that to whatever comes next. */
	private static void settle(RequestLifecycle lifecycle, HttpServletRequest request, WatchedResponse reply,
			boolean failed, boolean errorSent) {
		lifecycle.fitting.forgetRequest();
		if (lifecycle.continueAsync(request)) {
			return;
		}
		boolean errorPageNext = (failed || errorSent) && !isErrorPage(request);
		try {
			reply.reportUsage();
		}
		finally {
			if (lifecycle.isAsync()) {
				if (errorPageNext && !failed) {
					lifecycle.awaitErrorPage();
				}
			}
			else if (errorPageNext && RequestEndListener.watches(request)) {
				lifecycle.keepForErrorPage();
			}
			else {
				lifecycle.end();
			}
		}
	}

}
