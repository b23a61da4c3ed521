package dev.requestarena.guard.internal.validation;

import java.lang.annotation.Annotation;

import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorContext;
import jakarta.validation.ConstraintValidatorFactory;
import jakarta.validation.metadata.ConstraintDescriptor;
import org.hibernate.validator.constraintvalidation.HibernateConstraintValidator;
import org.hibernate.validator.constraintvalidation.HibernateConstraintValidatorInitializationContext;
import org.jspecify.annotations.Nullable;

/**
 * Checks no more constraints once the {@link Pass} is full. Those of a class or of a
 * container's elements are reached without entering a property.
 */
record BoundedChecks(ConstraintValidatorFactory own, Runnable checkpoint) implements ConstraintValidatorFactory {

	/** Hibernate Validator uses the result only through its interfaces. */
	@Override
	@SuppressWarnings("unchecked")
	public <T extends ConstraintValidator<?, ?>> @Nullable T getInstance(Class<T> type) {
		T validator = this.own.getInstance(type);
		return (validator != null)
				? (T) new Check((ConstraintValidator<Annotation, @Nullable Object>) validator, this.checkpoint) : null;
	}

	@Override
	public void releaseInstance(ConstraintValidator<?, ?> validator) {
		this.own.releaseInstance((validator instanceof Check check) ? check.own() : validator);
	}

	private record Check(ConstraintValidator<Annotation, @Nullable Object> own,
			Runnable checkpoint) implements HibernateConstraintValidator<Annotation, @Nullable Object> {

		@Override
		public void initialize(ConstraintDescriptor<Annotation> constraint,
				HibernateConstraintValidatorInitializationContext context) {
			if (this.own instanceof HibernateConstraintValidator<Annotation, @Nullable Object> extended) {
				extended.initialize(constraint, context);
			}
		}

		@Override
		public void initialize(Annotation constraint) {
			this.own.initialize(constraint);
		}

		@Override
		public boolean isValid(@Nullable Object value, ConstraintValidatorContext context) {
			this.checkpoint.run();
			Pass pass = Pass.current();
			return pass.isFull() || this.own.isValid(pass.whole(value), context);
		}

	}

}
