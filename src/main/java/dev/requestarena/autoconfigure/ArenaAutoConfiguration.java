package dev.requestarena.autoconfigure;

import java.util.Objects;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.ChunkPool;
import dev.requestarena.web.ArenaConfigurationException;
import dev.requestarena.web.ArenaListener;
import dev.requestarena.web.ArenaMonitor;
import dev.requestarena.web.ArenaTaskDecorator;
import dev.requestarena.web.ArenaWebSupport;
import dev.requestarena.web.TomcatConnectionValve;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.tomcat.servlet.TomcatServletWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.boot.web.servlet.ServletContextInitializer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Fallback;
import org.springframework.context.annotation.Scope;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;
import org.springframework.core.task.TaskDecorator;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

/**
 * Gives each request of a Spring MVC application an arena. Spring Boot applies it at
 * start-up.
 */
@AutoConfiguration
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnClass(DispatcherServlet.class)
@ConditionalOnBooleanProperty(name = "arena.enabled", matchIfMissing = true)
@EnableConfigurationProperties(ArenaProperties.class)
public final class ArenaAutoConfiguration {

	/** Spring Boot puts its observation filter one after the highest precedence. */
	private static final int INSIDE_OBSERVATION = Ordered.HIGHEST_PRECEDENCE + 2;

	@Bean
	@ConditionalOnMissingBean
	ChunkPool arenaChunkPool(ArenaProperties properties, Environment environment) {
		return new ChunkPool(new SettingsResolver(properties, environment).totalLimit(JvmFootprint::measure));
	}

	@Bean
	@ConditionalOnMissingBean
	ArenaWebSupport arenaWebSupport(ChunkPool pool, ArenaProperties properties, Environment environment,
			ListenerBeans listeners, ConfigurableListableBeanFactory beans) {
		return new ArenaWebSupport(pool, new SettingsResolver(properties, environment).settings(pool.limitBytes()),
				listeners, (text) -> Objects.requireNonNullElse(beans.resolveEmbeddedValue(text), ""));
	}

	@Bean
	ListenerBeans arenaListenerBeans(ObjectProvider<ArenaListener> listeners) {
		return new ListenerBeans(listeners);
	}

	@Bean(destroyMethod = "")
	@ConditionalOnMissingBean
	ArenaMonitor arenaMonitor(ArenaWebSupport support) {
		return support.monitor();
	}

	@Bean
	SmartInitializingSingleton arenaHandlerCheck(ArenaWebSupport support,
			ObjectProvider<RequestMappingHandlerMapping> mappings) {
		return () -> support.learnHandlers(mappings.orderedStream().toList());
	}

	@Bean
	@ConditionalOnMissingBean(name = "arenaBindingFilter")
	FilterRegistrationBean<Filter> arenaBindingFilter(ArenaWebSupport support) {
		return register(support.bindingFilter(), Ordered.HIGHEST_PRECEDENCE);
	}

	@Bean
	@ConditionalOnMissingBean(name = "arenaRefusalFilter")
	FilterRegistrationBean<Filter> arenaRefusalFilter(ArenaWebSupport support) {
		return register(support.refusalFilter(), INSIDE_OBSERVATION);
	}

	private static FilterRegistrationBean<Filter> register(Filter filter, int order) {
		FilterRegistrationBean<Filter> registration = new FilterRegistrationBean<>(filter);
		registration.setOrder(order);
		registration.setDispatcherTypes(DispatcherType.REQUEST, DispatcherType.ASYNC, DispatcherType.ERROR,
				DispatcherType.INCLUDE);
		return registration;
	}

	@Bean
	ServletContextInitializer arenaRequestListener(ArenaWebSupport support) {
		return support::watchRequests;
	}

	/**
	 * Spring Boot applies this to its own executors, which run {@code @Async} methods.
	 */
	@Bean
	@Fallback
	@ConditionalOnMissingBean(ArenaTaskDecorator.class)
	TaskDecorator sharedArenaTaskDecorator(ArenaWebSupport support) {
		return support.sharedArenaDecorator();
	}

	@Bean(AllocatorInjectionGuard.ALLOCATOR_BEAN)
	@Scope(BeanDefinition.SCOPE_PROTOTYPE)
	@Fallback
	PolymorphicAllocator<Byte> requestAllocator() {
		PolymorphicAllocator<Byte> allocator = ArenaWebSupport.currentAllocator();
		if (allocator == null) {
			throw new ArenaConfigurationException(
					"A request's allocator was asked for outside any request, as happens when a singleton injects it.",
					AllocatorInjectionGuard.REMEDY);
		}
		return allocator;
	}

	@Bean
	static AllocatorInjectionGuard arenaAllocatorInjectionGuard(ConfigurableListableBeanFactory beans) {
		return new AllocatorInjectionGuard(beans);
	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(name = { "org.apache.catalina.Valve",
			"org.springframework.boot.tomcat.servlet.TomcatServletWebServerFactory" })
	static class OnTomcat {

		@Bean
		WebServerFactoryCustomizer<TomcatServletWebServerFactory> arenaTomcatCustomizer(ArenaProperties properties) {
			ArenaProperties.Drain drain = properties.getDrain();
			return (factory) -> factory.addContextCustomizers(
					new TomcatConnectionValve(drain.getMaxBytes().toBytes(), drain.getTimeout())::install);
		}

	}

}
