package dev.requestarena.web;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;

import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import org.springframework.web.util.ServletRequestPathUtils;

/**
 * Finds the handler that a request is heading for, when something allocates before Spring
 * has chosen it. Asking the handler mapping would create request-scoped controllers, so
 * this matches their conditions instead. Thread-safe.
 */
final class HandlerForecast {

	private static final Log logger = LogFactory.getLog(HandlerForecast.class);

	private static final String DISPATCHER_SERVLET = "dispatcherServlet";

	private final HandlerPlans plans;

	private volatile List<Map.Entry<RequestMappingInfo, HandlerPlan>> handlers = List.of();

	HandlerForecast(HandlerPlans plans) {
		this.plans = plans;
	}

	/** Reads the plan of every handler, which also rejects a faulty one at start-up. */
	void learn(Collection<RequestMappingHandlerMapping> mappings) {
		List<Map.Entry<RequestMappingInfo, HandlerPlan>> found = new ArrayList<>();
		for (RequestMappingHandlerMapping mapping : mappings) {
			for (Map.Entry<RequestMappingInfo, HandlerMethod> handler : mapping.getHandlerMethods().entrySet()) {
				found.add(Map.entry(handler.getKey(), this.plans.of(handler.getValue())));
			}
		}
		this.handlers = List.copyOf(found);
	}

	@Nullable Match find(HttpServletRequest request) {
		// A mock request names no servlet.
		String servlet = request.getHttpServletMapping().getServletName();
		if (!servlet.isEmpty() && !DISPATCHER_SERVLET.equals(servlet)) {
			return null;
		}
		try {
			return bestMatch(new ProbeRequest(request));
		}
		catch (RuntimeException ex) {
			// A malformed request is for the dispatcher to answer.
			logger.debug("Could not foresee the handler", ex);
			return null;
		}
	}

	private @Nullable Match bestMatch(ProbeRequest probe) {
		ServletRequestPathUtils.parseAndCache(probe);
		RequestMappingInfo best = null;
		HandlerPlan plan = HandlerPlan.PLAIN;
		for (Map.Entry<RequestMappingInfo, HandlerPlan> handler : this.handlers) {
			RequestMappingInfo match = handler.getKey().getMatchingCondition(probe);
			if (match != null && (best == null || match.compareTo(best, probe) < 0)) {
				best = match;
				plan = handler.getValue();
			}
		}
		return (best != null) ? new Match(best.getPatternValues().iterator().next(), plan) : null;
	}

	record Match(String route, HandlerPlan plan) {
	}

}
