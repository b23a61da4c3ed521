package dev.requestarena.guard.internal.validation;

import org.hibernate.validator.BaseHibernateValidatorConfiguration;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.validation.beanvalidation.LocalValidatorFactoryBean;

/**
 * With JPA on the class path, Hibernate Validator remembers for each property of each
 * element whether it is loaded. That would keep all of a container on the heap. Results
 * are the same without it.
 */
public final class UncachedTraversal implements BeanPostProcessor {

	@Override
	public Object postProcessBeforeInitialization(Object bean, String name) {
		if (bean instanceof LocalValidatorFactoryBean factory) {
			factory.getValidationPropertyMap()
				.putIfAbsent(BaseHibernateValidatorConfiguration.ENABLE_TRAVERSABLE_RESOLVER_RESULT_CACHE, "false");
		}
		return bean;
	}

}
