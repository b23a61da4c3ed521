package dev.requestarena.guard.internal.validation;

import java.util.function.IntSupplier;

import jakarta.validation.ValidationException;
import jakarta.validation.Validator;
import org.apache.commons.logging.LogFactory;
import org.hibernate.validator.HibernateValidatorContext;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.validation.SmartValidator;
import org.springframework.validation.beanvalidation.LocalValidatorFactoryBean;

/**
 * Bounds each of Spring's validators once the application has configured it. The bean
 * stays the same object, and its factory, which JPA uses, stays as it is.
 *
 * @param maxViolations what one call collects
 * @param checkpoint runs for each constraint and property
 */
public record ValidatorBeans(IntSupplier maxViolations, Runnable checkpoint) implements BeanPostProcessor {

	/** Spring has no public way to choose the validator that the bean calls. */
	private static final String TARGET = "targetValidator";

	@Override
	public Object postProcessAfterInitialization(Object bean, String name) {
		LocalValidatorFactoryBean factory = factoryOf(bean);
		if (factory != null) {
			DirectFieldAccessor fields = new DirectFieldAccessor(factory);
			if (fields.getPropertyValue(TARGET) instanceof Validator own && !(own instanceof BoundedValidator)) {
				fields.setPropertyValue(TARGET, bound(factory, own, name));
			}
		}
		return bean;
	}

	/** Spring Boot gives Spring MVC an adapter, whose target may not be a bean. */
	private static @Nullable LocalValidatorFactoryBean factoryOf(Object bean) {
		try {
			return switch (bean) {
				case LocalValidatorFactoryBean factory -> factory;
				case SmartValidator adapter -> adapter.unwrap(LocalValidatorFactoryBean.class);
				default -> null;
			};
		}
		catch (ValidationException | IllegalStateException ex) {
			return null;
		}
	}

	private Validator bound(LocalValidatorFactoryBean factory, Validator own, String name) {
		if (!(factory.usingContext() instanceof HibernateValidatorContext context)) {
			LogFactory.getLog(ValidatorBeans.class)
				.warn("arena.validation.max-violations does not apply to the bean '" + name
						+ "', whose provider is not Hibernate Validator.");
			return own;
		}
		return new BoundedValidator(context.messageInterpolator(new CountedMessages(factory.getMessageInterpolator()))
			.constraintValidatorFactory(new BoundedChecks(factory.getConstraintValidatorFactory(), this.checkpoint))
			.traversableResolver(new BoundedTraversal(factory.getTraversableResolver(), this.checkpoint))
			// The cache would keep an entry for each property of each element.
			.enableTraversableResolverResultCache(false)
			.getValidator(), this.maxViolations.getAsInt());
	}

}
