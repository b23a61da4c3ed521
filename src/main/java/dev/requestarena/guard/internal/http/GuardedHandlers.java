package dev.requestarena.guard.internal.http;

import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

import org.springframework.core.PriorityOrdered;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerAdapter;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.function.HandlerFunction;

import dev.requestarena.guard.internal.core.Checkpoints;
import dev.requestarena.web.internal.binding.ReplyWatch;

/**
 * Gives a handler a {@link CheckedResponse} if some filter has wrapped the response, and
 * so may be keeping it. It is an adapter in front of the others, and no filter, so that
 * filters and interceptors still see the wrapper that they expect.
 */
public final class GuardedHandlers implements HandlerAdapter, PriorityOrdered {

	private final SingletonSupplier<List<HandlerAdapter>> adapters;

	public GuardedHandlers(Supplier<List<HandlerAdapter>> adapters) {
		this.adapters = SingletonSupplier.of(adapters);
	}

	@Override
	public int getOrder() {
		return HIGHEST_PRECEDENCE;
	}

	@Override
	public boolean supports(Object handler) {
		return handler instanceof HandlerMethod || handler instanceof HandlerFunction<?>;
	}

	private HandlerAdapter next(Object handler) throws ServletException {
		for (HandlerAdapter adapter : this.adapters.obtain()) {
			if (!(adapter instanceof GuardedHandlers) && adapter.supports(handler)) {
				return adapter;
			}
		}
		throw new ServletException("No adapter for handler [" + handler + "]");
	}

	@Override
	public @Nullable ModelAndView handle(HttpServletRequest request, HttpServletResponse response, Object handler)
			throws Exception {
		IntConsumer checkpoint = (response instanceof ReplyWatch) ? null : Checkpoints.output();
		return next(handler).handle(request,
				(checkpoint != null) ? new CheckedResponse(response, checkpoint) : response, handler);
	}

}
