package dev.requestarena.actuate;

import java.util.Collections;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

import dev.requestarena.web.ArenaUsage;

/** A value for each of a bounded number of routes. A known route takes no lock. */
final class PerRoute<T> {

	private final Map<Route, T> values = new ConcurrentHashMap<>();

	private final int maxRoutes;

	private final Function<Route, T> factory;

	PerRoute(int maxRoutes, Function<Route, T> factory) {
		this.maxRoutes = maxRoutes;
		this.factory = factory;
	}

	T of(ArenaUsage usage) {
		Route route = Route.of(usage);
		T value = this.values.get(route);
		if (value == null) {
			value = this.values.get(Route.OTHER);
		}
		return (value != null) ? value : add(route);
	}

	private synchronized T add(Route route) {
		boolean fits = this.values.containsKey(route) || this.values.size() < this.maxRoutes;
		return this.values.computeIfAbsent(fits ? route : Route.OTHER, this.factory);
	}

	Map<Route, T> all() {
		return Collections.unmodifiableMap(this.values);
	}

}
