package dev.requestarena.actuate.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

import org.jspecify.annotations.Nullable;

import dev.requestarena.web.ArenaUsage;

/**
 * A value for each of a bounded number of routes. A known route takes no lock and
 * allocates nothing.
 */
public final class PerRoute<T> {

	/** By method and then by template, so that a look-up needs no key object. */
	private final Map<String, Map<String, T>> values = new ConcurrentHashMap<>();

	private final int maxRoutes;

	private final Function<Route, T> factory;

	private int size;

	public PerRoute(int maxRoutes, Function<Route, T> factory) {
		this.maxRoutes = maxRoutes;
		this.factory = factory;
	}

	public T of(ArenaUsage usage) {
		return of(usage.method(), usage.route());
	}

	T of(String method, String template) {
		T value = find(method, template);
		return (value != null) ? value : add(method, template);
	}

	private @Nullable T find(String method, String template) {
		T value = get(method, template);
		return (value != null) ? value : get(Route.OTHER.method(), Route.OTHER.template());
	}

	private @Nullable T get(String method, String template) {
		Map<String, T> templates = this.values.get(method);
		return (templates != null) ? templates.get(template) : null;
	}

	private synchronized T add(String method, String template) {
		T value = find(method, template);
		if (value == null) {
			Route route = (this.size < this.maxRoutes) ? new Route(method, template) : Route.OTHER;
			value = this.factory.apply(route);
			this.values.computeIfAbsent(route.method(), (_) -> new ConcurrentHashMap<>()).put(route.template(), value);
			this.size++;
		}
		return value;
	}

	public Map<Route, T> all() {
		Map<Route, T> all = new HashMap<>();
		this.values.forEach((method, templates) -> templates
			.forEach((template, value) -> all.put(new Route(method, template), value)));
		return all;
	}

}
