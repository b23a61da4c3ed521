package dev.requestarena.autoconfigure;

import dev.requestarena.guard.internal.core.Guard;
import dev.requestarena.guard.internal.http.GuardedHandlers;
import dev.requestarena.guard.internal.http.GuardedRestClients;
import dev.requestarena.guard.internal.jdbc.GuardedDataSources;
import dev.requestarena.web.ArenaWebSupport;
import dev.requestarena.web.internal.arena.RequestArenas;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.Environment;
import org.springframework.web.servlet.HandlerAdapter;

/** Turns the heap guard on, and puts its checkpoints in place. */
@AutoConfiguration(after = ArenaAutoConfiguration.class)
@ConditionalOnBean(ArenaWebSupport.class)
@ConditionalOnBooleanProperty("arena.heap.guard.enabled")
final class HeapGuardAutoConfiguration {

	@Bean
	@Lazy(false)
	Guard arenaHeapGuard(ArenaWebSupport support, ArenaProperties properties, Environment environment) {
		Guard guard = new Guard(new SettingsResolver(properties, environment).guardThreshold());
		((RequestArenas) support.monitor()).guardWith(guard::watch);
		return guard;
	}

	@Bean
	static GuardedDataSources arenaGuardedDataSources(ConfigurableListableBeanFactory beans) {
		return new GuardedDataSources(beans);
	}

	@Bean
	static GuardedRestClients arenaGuardedRestClients() {
		return new GuardedRestClients();
	}

	@Bean
	GuardedHandlers arenaGuardedHandlers(ObjectProvider<HandlerAdapter> adapters) {
		return new GuardedHandlers(() -> adapters.orderedStream().toList());
	}

}
