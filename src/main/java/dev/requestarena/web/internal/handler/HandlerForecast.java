package dev.requestarena.web.internal.handler;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.web.accept.ApiVersionHolder;
import org.springframework.web.accept.ApiVersionStrategy;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import org.springframework.web.util.ServletRequestPathUtils;

/**
 * Finds the handler that a request is heading for, when something allocates before Spring
 * has chosen it. Asking the handler mapping would create request-scoped controllers, so
 * this matches their conditions instead. Thread-safe.
 */
public final class HandlerForecast {

	private static final Log logger = LogFactory.getLog(HandlerForecast.class);

	private static final String DISPATCHER_SERVLET = "dispatcherServlet";

	private final HandlerPlans plans;

	private volatile List<KnownMapping> mappings = List.of();

	private volatile boolean anyCapsBodies;

	public HandlerForecast(HandlerPlans plans) {
		this.plans = plans;
	}

	/** Reads the plan of every handler, which also rejects a faulty one at start-up. */
	public void learn(Collection<RequestMappingHandlerMapping> mappings) {
		this.mappings = mappings.stream().map((mapping) -> {
			Map<RequestMappingInfo, HandlerPlan> handlers = new LinkedHashMap<>();
			mapping.getHandlerMethods().forEach((info, method) -> handlers.put(info, this.plans.of(method)));
			return new KnownMapping(mapping.getApiVersionStrategy(), handlers);
		}).toList();
		this.anyCapsBodies = this.mappings.stream()
			.flatMap((mapping) -> mapping.handlers().values().stream())
			.anyMatch((plan) -> plan.maxBodyBytes() != HandlerPlan.NO_LIMIT_DECLARED);
	}

	boolean anyCapsBodies() {
		return this.anyCapsBodies;
	}

	@Nullable Match find(HttpServletRequest request) {
		// A mock request names no servlet.
		String servlet = request.getHttpServletMapping().getServletName();
		if (!servlet.isEmpty() && !DISPATCHER_SERVLET.equals(servlet)) {
			return null;
		}
		try {
			ProbeRequest probe = new ProbeRequest(request);
			ServletRequestPathUtils.parseAndCache(probe);
			// As the dispatcher does, it takes the first mapping that has a handler.
			return this.mappings.stream()
				.map((mapping) -> mapping.bestMatch(probe))
				.filter(Objects::nonNull)
				.findFirst()
				.orElse(null);
		}
		catch (RuntimeException ex) {
			// A malformed request is for the dispatcher to answer.
			logger.debug("Could not foresee the handler", ex);
			return null;
		}
	}

	record Match(String route, HandlerPlan plan) {
	}

	private record KnownMapping(@Nullable ApiVersionStrategy versions, Map<RequestMappingInfo, HandlerPlan> handlers) {

		@Nullable Match bestMatch(ProbeRequest probe) {
			if (this.versions != null) {
				probe.setAttribute(HandlerMapping.API_VERSION_ATTRIBUTE, version(this.versions, probe));
			}
			RequestMappingInfo best = null;
			HandlerPlan plan = HandlerPlan.PLAIN;
			for (Map.Entry<RequestMappingInfo, HandlerPlan> handler : this.handlers.entrySet()) {
				RequestMappingInfo match = match(handler.getKey(), probe);
				if (match != null && (best == null || match.compareTo(best, probe) < 0)) {
					best = match;
					plan = handler.getValue();
				}
			}
			return (best != null) ? new Match(best.getPatternValues().iterator().next(), plan) : null;
		}

		private static ApiVersionHolder version(ApiVersionStrategy versions, ProbeRequest probe) {
			try {
				return ApiVersionHolder.fromVersion(versions.resolveParseAndValidateVersion(probe));
			}
			catch (RuntimeException ex) {
				return ApiVersionHolder.fromError(ex);
			}
		}

		/**
		 * A condition may need what only the dispatcher provides. That spoils no other.
		 */
		private static @Nullable RequestMappingInfo match(RequestMappingInfo info, ProbeRequest probe) {
			try {
				return info.getMatchingCondition(probe);
			}
			catch (RuntimeException ex) {
				logger.debug("Could not match ahead of the dispatcher: " + info, ex);
				return null;
			}
		}

	}

}
