package dev.requestarena.web.internal.binding;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.springframework.web.context.request.async.WebAsyncUtils;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.HandlerMapping;

import dev.requestarena.web.internal.async.WorkerInterceptor;
import dev.requestarena.web.internal.handler.HandlerPlans;
import dev.requestarena.web.internal.request.RequestLifecycle;

/** Applies a handler's plan, and waits for its reservation, just before it runs. */
public final class PlanInterceptor implements HandlerInterceptor {

	private final HandlerPlans plans;

	public PlanInterceptor(HandlerPlans plans) {
		this.plans = plans;
	}

	@Override
	public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
		// A separate management port inherits this interceptor, but not the filter.
		RequestLifecycle lifecycle = RequestLifecycle.of(request);
		if (lifecycle != null) {
			Object route = request.getAttribute(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE);
			lifecycle.fitting.handlerChosen(this.plans.of(handler), (route != null) ? route.toString() : null, request);
			WebAsyncUtils.getAsyncManager(request)
				.registerCallableInterceptor(WorkerInterceptor.class, new WorkerInterceptor(lifecycle));
		}
		return true;
	}

}
