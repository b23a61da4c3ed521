package dev.requestarena.web.internal.refusal;

import org.springframework.web.context.request.async.WebAsyncUtils;
import java.io.IOException;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;

import dev.requestarena.memory.LimitException;

/**
 * Answers refusals from handlers and their workers. It runs before the application's
 * exception handlers, as a catch-all would make a 500 of one, or round off a cut reply.
 */
public final class RefusalResolver implements HandlerExceptionResolver {

	@Override
	public @Nullable ModelAndView resolveException(HttpServletRequest request, HttpServletResponse response,
			@Nullable Object handler, Exception failure) {
		LimitException refusal = RefusalReply.find(failure);
		if (refusal == null) {
			return null;
		}
		try {
			if (!RefusalReply.answer(refusal, request, response)) {
				throw refusal;
			}
		}
		catch (IOException ex) {
			LogFactory.getLog(RefusalResolver.class).debug("The client left before its refusal was sent", ex);
		}
		if (request.isAsyncStarted() && !WebAsyncUtils.getAsyncManager(request).isConcurrentHandlingStarted()) {
			// The handler started this cycle itself, and is no longer there to end it.
			request.getAsyncContext().complete();
		}
		return new ModelAndView();
	}

}
