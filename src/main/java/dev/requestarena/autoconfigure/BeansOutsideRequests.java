package dev.requestarena.autoconfigure;

import java.util.function.Supplier;

import io.micrometer.core.instrument.Tags;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableBeanFactory;
import org.springframework.core.metrics.ApplicationStartup;
import org.springframework.core.metrics.StartupStep;
import org.springframework.web.context.WebApplicationContext;

import dev.requestarena.web.internal.arena.ThreadBinding;

/**
 * Has a bean that outlives requests built outside the arena of the one that first needs
 * it. It listens to the bean factory's start-up steps, the one hook that is told when a
 * creation ends, failed or not.
 */
final class BeansOutsideRequests implements ApplicationStartup {

	private static final String CREATION = "spring.beans.instantiate";

	private final ConfigurableBeanFactory beans;

	private final ApplicationStartup original;

	private BeansOutsideRequests(ConfigurableBeanFactory beans) {
		this.beans = beans;
		this.original = beans.getApplicationStartup();
	}

	static void install(@Nullable BeanFactory factory) {
		if (factory instanceof ConfigurableBeanFactory beans
				&& !(beans.getApplicationStartup() instanceof BeansOutsideRequests)) {
			beans.setApplicationStartup(new BeansOutsideRequests(beans));
			install(beans.getParentBeanFactory());
		}
	}

	@Override
	public StartupStep start(String name) {
		StartupStep step = this.original.start(name);
		return (CREATION.equals(name) && ThreadBinding.current() != null) ? new Creation(step) : step;
	}

	/** A prototype belongs to whatever asked for it. */
	private @Nullable ThreadBinding bindingFor(String name) {
		if (!this.beans.containsLocalBean(name)) {
			return null;
		}
		BeanDefinition definition = this.beans.getMergedBeanDefinition(name);
		if (WebApplicationContext.SCOPE_REQUEST.equals(definition.getScope())) {
			return ThreadBinding.resume();
		}
		return definition.isPrototype() ? null : ThreadBinding.suspend();
	}

	private final class Creation implements StartupStep {

		private final StartupStep step;

		private @Nullable ThreadBinding binding;

		Creation(StartupStep step) {
			this.step = step;
		}

		@Override
		public StartupStep tag(String key, String value) {
			this.step.tag(key, value);
			if ("beanName".equals(key)) {
				this.binding = bindingFor(value);
			}
			return this;
		}

		@Override
		public StartupStep tag(String key, Supplier<String> value) {
			this.step.tag(key, value);
			return this;
		}

		@Override
		public void end() {
			if (this.binding != null) {
				this.binding.close();
			}
			this.step.end();
		}

		@Override
		public String getName() {
			return this.step.getName();
		}

		@Override
		public long getId() {
			return this.step.getId();
		}

		@Override
		public @Nullable Long getParentId() {
			return this.step.getParentId();
		}

		@Override
		public Tags getTags() {
			return this.step.getTags();
		}

	}

}
