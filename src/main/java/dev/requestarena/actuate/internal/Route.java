package dev.requestarena.actuate.internal;

import dev.requestarena.web.ArenaUsage;

/** A method and a route template. Neither is text that a client chose. */
public record Route(String method, String template) {

	/** Stands for all the routes beyond the number that are tracked. */
	static final Route OTHER = new Route("OTHER", "OTHER");

	public static Route of(ArenaUsage usage) {
		return new Route(usage.method(), usage.route());
	}

	@Override
	public String toString() {
		return equals(OTHER) ? this.template : this.method + " " + this.template;
	}

}
