package dev.requestarena.web;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.web.context.request.async.WebAsyncUtils;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.HandlerMapping;

/** Applies a handler's plan, and waits for its reservation, just before it runs. */
final class PlanInterceptor implements HandlerInterceptor {

	private final HandlerPlans plans;

	PlanInterceptor(HandlerPlans plans) {
		this.plans = plans;
	}

	@Override
	public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
		// A separate management port inherits this interceptor, but not the filter.
		Exchange exchange = Exchange.of(request);
		if (exchange != null) {
			Object route = request.getAttribute(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE);
			exchange.preparation.handlerChosen(this.plans.of(handler), (route != null) ? route.toString() : null,
					request);
			WebAsyncUtils.getAsyncManager(request)
				.registerCallableInterceptor(WorkerInterceptor.class, new WorkerInterceptor(exchange));
		}
		return true;
	}

}
