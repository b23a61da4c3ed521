package dev.requestarena.guard.internal.validation;

import java.lang.annotation.ElementType;

import jakarta.validation.Path;
import jakarta.validation.TraversableResolver;

/** Enters no more properties once the {@link Pass} is full. */
record BoundedTraversal(TraversableResolver own, Runnable checkpoint) implements TraversableResolver {

	@Override
	public boolean isReachable(Object bean, Path.Node property, Class<?> root, Path path, ElementType element) {
		this.checkpoint.run();
		return !Pass.current().isFull() && this.own.isReachable(bean, property, root, path, element);
	}

	@Override
	public boolean isCascadable(Object bean, Path.Node property, Class<?> root, Path path, ElementType element) {
		return this.own.isCascadable(bean, property, root, path, element);
	}

}
