package dev.requestarena.autoconfigure;

import java.util.Map;

import dev.requestarena.actuate.ArenaEndpoint;
import dev.requestarena.actuate.ArenaEvents;
import dev.requestarena.actuate.ArenaHealthIndicator;
import dev.requestarena.actuate.ArenaMeters;
import dev.requestarena.actuate.ArenaPageExtension;
import dev.requestarena.actuate.ArenaRoutes;
import dev.requestarena.actuate.internal.GuardEvents;
import dev.requestarena.actuate.internal.GuardMeters;
import dev.requestarena.actuate.internal.GuardRoutes;
import dev.requestarena.guard.internal.core.Guard;
import dev.requestarena.guard.internal.core.GuardListener;
import dev.requestarena.memory.ChunkPool;
import dev.requestarena.web.ArenaMonitor;
import io.micrometer.core.instrument.MeterRegistry;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.actuate.autoconfigure.endpoint.expose.EndpointExposure;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.health.autoconfigure.contributor.ConditionalOnEnabledHealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;

/**
 * Reports on the arenas through whatever the application has for it. Spring Boot applies
 * it at start-up.
 */
@AutoConfiguration(after = { ArenaAutoConfiguration.class, HeapGuardAutoConfiguration.class })
@ConditionalOnBean({ ChunkPool.class, ArenaMonitor.class })
@EnableConfigurationProperties(ArenaMonitoringProperties.class)
public final class ArenaActuatorAutoConfiguration {

	ArenaActuatorAutoConfiguration() {
	}

	private static <T extends GuardListener> T listening(Guard guard, T listener) {
		guard.addListener(listener);
		return listener;
	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
	static class WithActuator {

		@Bean
		@ConditionalOnMissingBean
		@ConditionalOnAvailableEndpoint(ArenaEndpoint.class)
		ArenaRoutes arenaRoutes(ArenaMonitoringProperties properties) {
			return new ArenaRoutes(properties.maxRoutes());
		}

		@Bean
		@Lazy(false)
		@ConditionalOnBean(Guard.class)
		@ConditionalOnAvailableEndpoint(ArenaEndpoint.class)
		GuardRoutes arenaGuardRoutes(Guard guard, ArenaMonitoringProperties properties) {
			return listening(guard, new GuardRoutes(guard, properties.maxRoutes()));
		}

		@Bean
		@ConditionalOnMissingBean
		@ConditionalOnAvailableEndpoint
		ArenaEndpoint arenaEndpoint(ChunkPool pool, ArenaMonitor monitor, ArenaRoutes routes,
				ArenaMonitoringProperties properties, ObjectProvider<GuardRoutes> guardRoutes) {
			GuardRoutes guard = guardRoutes.getIfAvailable();
			return new ArenaEndpoint(pool, monitor, routes, properties.maxListedRequests(),
					(guard != null) ? Map.of("guard", guard::report) : Map.of());
		}

		@Bean
		@ConditionalOnMissingBean
		@ConditionalOnAvailableEndpoint(exposure = EndpointExposure.WEB)
		ArenaPageExtension arenaPageExtension(ArenaEndpoint endpoint) {
			return new ArenaPageExtension(endpoint);
		}

	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(ConditionalOnEnabledHealthIndicator.class)
	static class WithHealth {

		@Bean
		@ConditionalOnMissingBean(name = "arenaHealthIndicator")
		@ConditionalOnEnabledHealthIndicator("arena")
		ArenaHealthIndicator arenaHealthIndicator(ChunkPool pool, ArenaMonitor monitor,
				ArenaMonitoringProperties properties) {
			return new ArenaHealthIndicator(pool, monitor, properties.pressurePercent());
		}

	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(MeterRegistry.class)
	static class WithMicrometer {

		@Bean
		@ConditionalOnMissingBean
		ArenaMeters arenaMeters(ChunkPool pool, ArenaMonitor monitor, ArenaMonitoringProperties properties) {
			return new ArenaMeters(pool, monitor, properties.maxRoutes());
		}

		@Bean
		@Lazy(false)
		@ConditionalOnBean(Guard.class)
		GuardMeters arenaGuardMeters(Guard guard, ArenaMonitoringProperties properties) {
			return listening(guard, new GuardMeters(guard, properties.maxRoutes()));
		}

	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(name = "jdk.jfr.Event")
	static class WithFlightRecorder {

		@Bean
		@ConditionalOnMissingBean
		ArenaEvents arenaEvents() {
			return new ArenaEvents();
		}

		@Bean
		@Lazy(false)
		@ConditionalOnBean(Guard.class)
		GuardEvents arenaGuardEvents(Guard guard) {
			return listening(guard, new GuardEvents(guard));
		}

	}

}
