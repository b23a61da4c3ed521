package dev.requestarena.autoconfigure;

import java.util.HashSet;
import java.util.Set;

import dev.requestarena.web.ArenaConfigurationException;

import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.web.context.WebApplicationContext;

/**
 * Stops a bean that outlives a request from keeping one request's allocator. At start-up
 * there is no allocator to inject; this catches the lazy singleton or session bean that
 * is created during a request.
 */
final class AllocatorInjectionGuard implements BeanPostProcessor {

	static final String ALLOCATOR_BEAN = "requestAllocator";

	static final String REMEDY = "Take the PolymorphicAllocator<Byte> as a handler's argument and pass it on, make "
			+ "the bean @RequestScope, or inject an ObjectProvider of it and call getObject() during the request.";

	private final ConfigurableListableBeanFactory beans;

	AllocatorInjectionGuard(ConfigurableListableBeanFactory beans) {
		this.beans = beans;
	}

	@Override
	public Object postProcessBeforeInitialization(Object bean, String name) {
		if (this.beans.containsBeanDefinition(name)) {
			BeanDefinition definition = this.beans.getMergedBeanDefinition(name);
			if (!definition.isPrototype() && !WebApplicationContext.SCOPE_REQUEST.equals(definition.getScope())
					&& keepsAllocator(name, new HashSet<>())) {
				throw new ArenaConfigurationException("Bean '" + name + "' has scope '" + definition.getScope()
						+ "', so it would keep one request's allocator after that request has ended.", REMEDY);
			}
		}
		return bean;
	}

	/** A prototype lives as long as the bean that it was injected into. */
	private boolean keepsAllocator(String name, Set<String> seen) {
		for (String dependency : this.beans.getDependenciesForBean(name)) {
			if (ALLOCATOR_BEAN.equals(dependency)
					|| (seen.add(dependency) && isPrototype(dependency) && keepsAllocator(dependency, seen))) {
				return true;
			}
		}
		return false;
	}

	private boolean isPrototype(String name) {
		return this.beans.containsBeanDefinition(name) && this.beans.getMergedBeanDefinition(name).isPrototype();
	}

}
