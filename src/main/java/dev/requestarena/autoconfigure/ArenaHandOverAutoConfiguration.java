package dev.requestarena.autoconfigure;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.http.converter.autoconfigure.ClientHttpMessageConvertersCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

import dev.requestarena.web.ArenaWebSupport;
import dev.requestarena.web.internal.body.ClientBodies;
import dev.requestarena.web.internal.client.ConfinedBodyWriter;
import dev.requestarena.web.internal.handover.AsyncArguments;
import dev.requestarena.web.internal.handover.CachedValues;

/**
 * Sees to the places where a handler passes its containers on: HTTP clients,
 * {@code @Async} methods and caches.
 */
@AutoConfiguration(after = ArenaAutoConfiguration.class)
@ConditionalOnBean(ArenaWebSupport.class)
final class ArenaHandOverAutoConfiguration {

	private ArenaHandOverAutoConfiguration() {
	}

	@Bean
	static AsyncArguments arenaAsyncArguments() {
		return new AsyncArguments();
	}

	@Bean
	static CachedValues arenaCachedValues(BeanFactory beans) {
		return new CachedValues(beans);
	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(ClientHttpMessageConvertersCustomizer.class)
	static class WithClients {

		@Bean
		ClientHttpMessageConvertersCustomizer arenaClientConverters(BeanFactory beans) {
			return (builder) -> builder.configureMessageConvertersList((converters) -> {
				ClientBodies.install(converters, HandlerAdapters.elementTypes(beans));
				ConfinedBodyWriter.install(converters);
			});
		}

	}

}
