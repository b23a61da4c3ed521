package dev.requestarena.web.internal.refusal;

import java.io.IOException;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import dev.requestarena.memory.LimitException;

/**
 * Answers refusals from filters and plain servlets. It sits just inside Spring's
 * observation filter, which would record any exception that passed through it as a 500.
 */
public final class RefusalFilter extends HttpFilter {

	@Override
	protected void doFilter(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
			throws IOException, ServletException {
		answerRefusals(request, response, chain);
	}

	public static void answerRefusals(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
			throws IOException, ServletException {
		if (request.getDispatcherType() == DispatcherType.ERROR
				&& request.getAttribute(RequestDispatcher.ERROR_EXCEPTION) instanceof Throwable failure
				&& RefusalReply.answer(failure, request, response)) {
			return;
		}
		try {
			chain.doFilter(request, response);
			// Work that was stopped must not pass for done, whoever swallowed that.
			LimitException stop = RefusalReply.stop();
			if (stop != null && !request.isAsyncStarted()) {
				throw stop;
			}
		}
		catch (IOException | ServletException | RuntimeException ex) {
			// Once async has started, only the container's error handling ends the
			// request.
			if (request.isAsyncStarted() || !RefusalReply.answer(ex, request, response)) {
				throw ex;
			}
		}
	}

}
