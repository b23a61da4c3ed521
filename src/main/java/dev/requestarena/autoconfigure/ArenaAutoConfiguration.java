package dev.requestarena.autoconfigure;

import java.util.Objects;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import org.springframework.beans.factory.BeanFactory;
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
import org.springframework.core.PriorityOrdered;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.json.PmrJsonModule;
import dev.requestarena.memory.ChunkPool;
import dev.requestarena.web.ArenaConfigurationException;
import dev.requestarena.web.ArenaListener;
import dev.requestarena.web.ArenaMonitor;
import dev.requestarena.web.ArenaWebSupport;
import dev.requestarena.web.internal.body.HandlerBodies;
import dev.requestarena.web.internal.tomcat.ConnectionValve;
import dev.requestarena.web.internal.tomcat.DrainLimits;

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
		SettingsResolver resolver = new SettingsResolver(properties, environment);
		return new ArenaWebSupport(pool, resolver.settings(pool.limitBytes()),
				resolver.bodyLimits(Runtime.getRuntime().maxMemory()), listeners,
				(text) -> Objects.requireNonNullElse(beans.resolveEmbeddedValue(text), ""));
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
			ObjectProvider<RequestMappingHandlerMapping> mappings,
			ObjectProvider<RequestMappingHandlerAdapter> adapters) {
		return () -> {
			support.learnHandlers(mappings.orderedStream().toList());
			adapters.orderedStream()
				.findFirst()
				.ifPresent((adapter) -> HandlerBodies.check(mappings.orderedStream().toList(),
						adapter.getMessageConverters()));
			OpenApiSupport.hideAllocators(getClass().getClassLoader());
			OpenApiSupport.describeBodies(getClass().getClassLoader());
		};
	}

	@Bean
	@ConditionalOnMissingBean(name = "arenaBindingFilter")
	FilterRegistrationBean<Filter> arenaBindingFilter(ArenaWebSupport support) {
		return register(new AheadOfAllOthers(support.bindingFilter()), Ordered.HIGHEST_PRECEDENCE);
	}

	@Bean
	@ConditionalOnMissingBean(name = "arenaRefusalFilter")
	FilterRegistrationBean<Filter> arenaRefusalFilter(ArenaWebSupport support) {
		return register(new FilterRegistrationBean<>(support.refusalFilter()), INSIDE_OBSERVATION);
	}

	private static FilterRegistrationBean<Filter> register(FilterRegistrationBean<Filter> registration, int order) {
		registration.setOrder(order);
		registration.setDispatcherTypes(DispatcherType.REQUEST, DispatcherType.ASYNC, DispatcherType.ERROR,
				DispatcherType.INCLUDE);
		return registration;
	}

	@Bean
	ServletContextInitializer arenaRequestListener(ArenaWebSupport support) {
		return support::watchRequests;
	}

	@Bean
	static BootExecutors arenaBootExecutors(ConfigurableListableBeanFactory beans) {
		return new BootExecutors(beans);
	}

	@Bean
	static HandlerAdapters arenaHandlerAdapters(BeanFactory beans) {
		return new HandlerAdapters(beans);
	}

	@Bean
	static ApplicationDefaultResource arenaDefaultResource() {
		return new ApplicationDefaultResource();
	}

	/**
	 * After start-up, so that whatever looks for the application's own steps finds them.
	 */
	@Bean
	SmartInitializingSingleton arenaBeansOutsideRequests(BeanFactory beans) {
		return () -> BeansOutsideRequests.install(beans);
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

	/**
	 * Wins the tie with any filter of the highest precedence, so that has an arena too.
	 */
	private static final class AheadOfAllOthers extends FilterRegistrationBean<Filter> implements PriorityOrdered {

		AheadOfAllOthers(Filter filter) {
			super(filter);
		}

	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(name = { "org.apache.catalina.Valve",
			"org.springframework.boot.tomcat.servlet.TomcatServletWebServerFactory" })
	static class OnTomcat {

		@Bean
		WebServerFactoryCustomizer<TomcatServletWebServerFactory> arenaTomcatCustomizer(ArenaProperties properties,
				Environment environment) {
			DrainLimits limits = new SettingsResolver(properties, environment).drain();
			return (factory) -> factory.addContextCustomizers(new ConnectionValve(limits)::install);
		}

	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(name = "tools.jackson.databind.json.JsonMapper")
	static class WithJackson {

		/**
		 * First, as a later module wins, and the application's own should. An element
		 * type's bean may inject the mapper, so it is looked up later.
		 */
		@Bean
		@Order(Ordered.HIGHEST_PRECEDENCE)
		@ConditionalOnMissingBean
		PmrJsonModule arenaJsonModule(BeanFactory beans) {
			return PmrJsonModule.lazily(() -> HandlerAdapters.elementTypes(beans));
		}

	}

}
