package dev.requestarena.web;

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

/**
 * The outermost filter. It binds the request's arena to the thread of each dispatch, and
 * decides at the end of one whether the request is over.
 */
final class BindingFilter extends HttpFilter {

	private static final Log logger = LogFactory.getLog(BindingFilter.class);

	private final RequestArenas arenas;

	private final HandlerForecast forecast;

	BindingFilter(RequestArenas arenas, HandlerForecast forecast) {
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
		Exchange exchange = join(request);
		ArenaResponse reply = new ArenaResponse(response, exchange.binding.account,
				this.arenas.settings.responseHeader());
		boolean failed = true;
		boolean fatal = false;
		boolean drain;
		try (var _ = new ThreadBinding(exchange.binding)) {
			try {
				exchange.errorPageRendered();
				dispatch(new ArenaRequest(request, exchange), reply, chain);
				failed = false;
			}
			catch (VirtualMachineError ex) {
				fatal = true;
				throw ex;
			}
			finally {
				drain = settle(exchange, request, reply, failed);
				if (fatal && !exchange.isAsync()) {
					// Tomcat lets these through, with no error page and no listener
					// called.
					exchange.end();
				}
			}
		}
		ClientConnection connection = drain ? ClientConnection.of(request) : null;
		if (connection != null && connection.hasUnreadBody()) {
			exchange.end();
			connection.drain(exchange.isAsync());
		}
	}

	/** Once a response is committed, Tomcat includes the error page in it. */
	private static boolean isErrorPage(HttpServletRequest request) {
		return request.getDispatcherType() == DispatcherType.ERROR
				|| (request.getDispatcherType() == DispatcherType.INCLUDE
						&& request.getAttribute(RequestDispatcher.ERROR_STATUS_CODE) != null);
	}

	/** A dispatch that comes after its arena's release gets a new one. */
	private Exchange join(HttpServletRequest request) {
		Exchange exchange = (request.getDispatcherType() != DispatcherType.REQUEST) ? Exchange.of(request) : null;
		if (exchange == null || exchange.binding.holders() == 0) {
			exchange = new Exchange(this.arenas.open(request.getMethod()), this.forecast, request);
			request.setAttribute(Exchange.ATTRIBUTE, exchange);
		}
		return exchange;
	}

	private static void dispatch(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
			throws IOException, ServletException {
		try {
			RefusalFilter.answerRefusals(request, response, chain);
		}
		catch (IOException | ServletException | RuntimeException ex) {
			ClientConnection connection = ClientConnection.of(request);
			Exception refusal = Refusals.find(ex);
			if (refusal == null || connection == null || !response.isCommitted()) {
				throw ex;
			}
			logger.warn("Aborting a reply that had begun when memory was refused. " + refusal.getMessage());
			connection.abort(refusal);
		}
	}

	/**
	 * Ends the request or leaves that to whatever comes next.
	 * @return whether the reply is a finished error, and nothing else reads the body
	 */
	private static boolean settle(Exchange exchange, HttpServletRequest request, ArenaResponse reply, boolean failed) {
		exchange.preparation.forgetRequest();
		if (exchange.continueAsync(request)) {
			return false;
		}
		boolean errorPageNext = (failed || reply.isErrorSent()) && !isErrorPage(request);
		boolean drain = !failed && !errorPageNext && request.getDispatcherType() != DispatcherType.INCLUDE
				&& reply.getStatus() >= 400 && !exchange.workerRunning;
		try {
			reply.reportUsage();
		}
		finally {
			if (exchange.isAsync()) {
				if (errorPageNext && !failed) {
					exchange.awaitErrorPage();
				}
			}
			else if (!errorPageNext || !RequestEndListener.watches(request)) {
				exchange.end();
			}
		}
		return drain;
	}

}
