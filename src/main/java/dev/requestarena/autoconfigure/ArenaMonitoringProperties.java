package dev.requestarena.autoconfigure;

import dev.requestarena.web.ArenaConfigurationException;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The {@code arena.monitoring} properties.
 *
 * @param maxRoutes Routes tracked one by one. Later ones are counted together as OTHER.
 * @param maxListedRequests Live and queued requests that the endpoint lists.
 * @param pressurePercent Share of the total limit from which health reports high
 * pressure.
 */
@ConfigurationProperties("arena.monitoring")
record ArenaMonitoringProperties(@DefaultValue("100") int maxRoutes, @DefaultValue("20") int maxListedRequests,
		@DefaultValue("85") int pressurePercent) {

	ArenaMonitoringProperties {
		check("max-routes", maxRoutes, 10_000);
		check("max-listed-requests", maxListedRequests, 10_000);
		check("pressure-percent", pressurePercent, 100);
	}

	private static void check(String name, int value, int most) {
		if (value < 0 || value > most) {
			throw new ArenaConfigurationException("arena.monitoring." + name + " is " + value + ".",
					"Set it from 0 to " + most + ".");
		}
	}

}
