package dev.requestarena.autoconfigure;

import dev.requestarena.actuate.ArenaEndpoint;
import dev.requestarena.memory.ChunkPool;
import dev.requestarena.web.ArenaMonitor;

import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/**
 * Reports on the arenas through whatever the application has for it. Spring Boot applies
 * it at start-up.
 */
@AutoConfiguration(after = ArenaAutoConfiguration.class)
@ConditionalOnBean({ ChunkPool.class, ArenaMonitor.class })
public final class ArenaActuatorAutoConfiguration {

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
	static class WithActuator {

		@Bean
		@ConditionalOnMissingBean
		@ConditionalOnAvailableEndpoint
		ArenaEndpoint arenaEndpoint(ChunkPool pool, ArenaMonitor monitor) {
			return new ArenaEndpoint(pool, monitor);
		}

	}

}
