package dev.requestarena.actuate;

import dev.requestarena.actuate.internal.Route;
import dev.requestarena.web.ArenaUsage;

/** One live or queued request. */
record RequestReport(String route, long ageMillis, long usedBytes, long heldBytes, long limitBytes,
		long reservedBytes) {

	static RequestReport of(ArenaUsage usage) {
		return new RequestReport(Route.of(usage).toString(), usage.age().toMillis(), usage.usedBytes(),
				usage.heldBytes(), usage.limitBytes(), usage.reservedBytes());
	}

}
