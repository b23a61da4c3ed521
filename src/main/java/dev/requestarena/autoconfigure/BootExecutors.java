package dev.requestarena.autoconfigure;

import java.util.ArrayList;
import java.util.List;

import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.task.TaskExecutionAutoConfiguration;
import org.springframework.boot.task.SimpleAsyncTaskExecutorBuilder;
import org.springframework.boot.task.ThreadPoolTaskExecutorBuilder;
import org.springframework.core.task.TaskDecorator;
import org.springframework.core.task.support.CompositeTaskDecorator;

import dev.requestarena.web.ArenaTaskDecorator;
import dev.requestarena.web.internal.async.CarriedTask;

/**
 * Has Spring Boot's own executors, which run {@code @Async} methods, carry shared arenas.
 * A {@link TaskDecorator} bean would do that too, but would displace any that yields to
 * another, and would reach the schedulers.
 */
final class BootExecutors implements BeanPostProcessor {

	private final ConfigurableListableBeanFactory beans;

	BootExecutors(ConfigurableListableBeanFactory beans) {
		this.beans = beans;
	}

	@Override
	public Object postProcessAfterInitialization(Object bean, String name) {
		return switch (bean) {
			case ThreadPoolTaskExecutorBuilder builder when isBoots(name) -> builder.taskDecorator(decorator());
			case SimpleAsyncTaskExecutorBuilder builder when isBoots(name) -> builder.taskDecorator(decorator());
			default -> bean;
		};
	}

	/** A user's own builder has a decorator that cannot be read, and so not be kept. */
	private boolean isBoots(String name) {
		String source = this.beans.containsBeanDefinition(name)
				? this.beans.getBeanDefinition(name).getFactoryBeanName() : null;
		return source != null && source.startsWith(TaskExecutionAutoConfiguration.class.getPackageName() + ".");
	}

	/** Returns the application's decorators, as Spring Boot combines them, and ours. */
	private TaskDecorator decorator() {
		List<TaskDecorator> decorators = new ArrayList<>(
				this.beans.getBeanProvider(TaskDecorator.class).orderedStream().toList());
		if (decorators.stream().noneMatch(ArenaTaskDecorator.class::isInstance)) {
			decorators.add(CarriedTask::ifShared);
		}
		return new CompositeTaskDecorator(decorators);
	}

}
