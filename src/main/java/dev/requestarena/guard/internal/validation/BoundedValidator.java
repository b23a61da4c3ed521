package dev.requestarena.guard.internal.validation;

import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Function;

import jakarta.validation.ConstraintViolation;
import jakarta.validation.Validator;
import jakarta.validation.executable.ExecutableValidator;
import jakarta.validation.metadata.BeanDescriptor;
import org.jspecify.annotations.Nullable;

/**
 * Gives each call of a validator its {@link Pass}. Thread-safe.
 *
 * @param counting the validator, whose parts consult the pass
 * @param most the violations that one call collects
 */
record BoundedValidator(Validator counting, int most) implements Validator, ExecutableValidator {

	@Override
	public <T> Set<ConstraintViolation<T>> validate(T bean, Class<?>... groups) {
		return new Pass(this.most).run(() -> this.counting.validate(bean, groups));
	}

	@Override
	public <T> Set<ConstraintViolation<T>> validateProperty(T bean, String property, Class<?>... groups) {
		return new Pass(this.most).run(() -> this.counting.validateProperty(bean, property, groups));
	}

	@Override
	public <T> Set<ConstraintViolation<T>> validateValue(Class<T> type, String property, Object value,
			Class<?>... groups) {
		return new Pass(this.most).run(() -> this.counting.validateValue(type, property, value, groups));
	}

	@Override
	public <T> Set<ConstraintViolation<T>> validateParameters(T bean, Method method, Object[] arguments,
			Class<?>... groups) {
		return validateEach(arguments,
				(rest) -> this.counting.forExecutables().validateParameters(bean, method, rest, groups));
	}

	@Override
	public <T> Set<ConstraintViolation<T>> validateConstructorParameters(Constructor<? extends T> constructor,
			Object[] arguments, Class<?>... groups) {
		return validateEach(arguments,
				(rest) -> this.counting.forExecutables().validateConstructorParameters(constructor, rest, groups));
	}

	/**
	 * Spring reports on each argument apart, and calls a handler whose invalid ones all
	 * have a {@code BindingResult}. So when some arguments use up the room, each other
	 * invalid one still gets a violation.
	 */
	private <T> Set<ConstraintViolation<T>> validateEach(@Nullable Object[] arguments,
			Function<@Nullable Object[], Set<ConstraintViolation<T>>> validation) {
		Set<ConstraintViolation<T>> found = new LinkedHashSet<>();
		Set<Integer> settled = new HashSet<>();
		while (true) {
			Pass pass = new Pass(found.isEmpty() ? this.most : 1, arguments, settled);
			found.addAll(pass.run(() -> validation.apply(pass.unsettledArguments())));
			if (!pass.isFull()) {
				return found;
			}
			found.forEach((violation) -> settled.add(Pass.parameterOf(violation.getPropertyPath())));
		}
	}

	@Override
	public <T> Set<ConstraintViolation<T>> validateReturnValue(T bean, Method method, Object value,
			Class<?>... groups) {
		return new Pass(this.most)
			.run(() -> this.counting.forExecutables().validateReturnValue(bean, method, value, groups));
	}

	@Override
	public <T> Set<ConstraintViolation<T>> validateConstructorReturnValue(Constructor<? extends T> constructor, T made,
			Class<?>... groups) {
		return new Pass(this.most)
			.run(() -> this.counting.forExecutables().validateConstructorReturnValue(constructor, made, groups));
	}

	@Override
	public BeanDescriptor getConstraintsForClass(Class<?> type) {
		return this.counting.getConstraintsForClass(type);
	}

	@Override
	public <T> T unwrap(Class<T> type) {
		return type.isInstance(this) ? type.cast(this) : this.counting.unwrap(type);
	}

	@Override
	public ExecutableValidator forExecutables() {
		return this;
	}

}
