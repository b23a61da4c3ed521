package dev.requestarena.actuate;

import dev.requestarena.actuate.internal.Route;
import dev.requestarena.web.ArenaListener;
import dev.requestarena.web.ArenaRefusal;
import dev.requestarena.web.ArenaUsage;
import jdk.jfr.Category;
import jdk.jfr.DataAmount;
import jdk.jfr.Event;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;
import jdk.jfr.Timespan;
import org.jspecify.annotations.Nullable;

/**
 * Tells the flight recorder of each release and refusal, at no cost while it is off. Any
 * thread may use it, and it lives as long as the application.
 */
public final class ArenaEvents implements ArenaListener {

	/** Creates the listener. */
	public ArenaEvents() {
	}

	@Override
	public void released(ArenaUsage usage) {
		Release event = new Release();
		if (event.shouldCommit()) {
			event.describe(usage);
			event.commit();
		}
	}

	@Override
	public void refused(ArenaRefusal refusal) {
		Refusal event = new Refusal();
		if (event.shouldCommit()) {
			event.describe(refusal.usage());
			event.reason = refusal.kind().name();
			event.requestedBytes = refusal.requestedBytes();
			event.commit();
		}
	}

	@Category("Request Arena")
	@StackTrace(false)
	abstract static class RequestEvent extends Event {

		@Label("Route")
		@Nullable String route;

		@Label("Age")
		@Timespan
		long age;

		@Label("Asked For")
		@DataAmount
		long usedBytes;

		@Label("Held")
		@DataAmount
		long heldBytes;

		@Label("Limit")
		@DataAmount
		long limitBytes;

		final void describe(ArenaUsage usage) {
			this.route = Route.of(usage).toString();
			this.age = usage.age().toNanos();
			this.usedBytes = usage.usedBytes();
			this.heldBytes = usage.heldBytes();
			this.limitBytes = usage.limitBytes();
		}

	}

	@Name("dev.requestarena.Release")
	@Label("Arena Release")
	static final class Release extends RequestEvent {

	}

	@Name("dev.requestarena.Refusal")
	@Label("Arena Refusal")
	static final class Refusal extends RequestEvent {

		@Label("Reason")
		@Nullable String reason;

		@Label("Refused")
		@DataAmount
		long requestedBytes;

	}

}
