package dev.requestarena.web;

import org.springframework.core.task.TaskDecorator;

/**
 * Carries a request's arena into the tasks that the request submits to an executor. The
 * arena is each task's default resource, and lives until the task is over. Tasks from
 * outside a request are left alone. Stateless, so one instance serves any number of
 * executors and threads.
 * <p>
 * An executor does not say when it drops a task, so the arena waits for one to start only
 * for {@code arena.request.task-grace}. A task that starts after that, and after the end
 * of the request, gets {@link IllegalStateException} when it touches the arena.
 *
 * @see ArenaLease
 */
public final class ArenaTaskDecorator implements TaskDecorator {

	@Override
	public Runnable decorate(Runnable task) {
		Binding binding = ThreadBinding.current();
		if (binding == null) {
			return task;
		}
		Runnable stopWaiting = binding.arenas.holdFor(binding, binding.arenas.settings.taskGrace());
		return () -> {
			try (var _ = new ThreadBinding(binding)) {
				stopWaiting.run();
				task.run();
			}
		};
	}

	/**
	 * Decorates for executors that the application did not pick out. It makes no
	 * synchronous request pay for sharing, and holds no memory for a task in a queue.
	 */
	static Runnable decorateIfShared(Runnable task) {
		Binding binding = ThreadBinding.current();
		if (binding == null || !binding.isShared()) {
			return task;
		}
		return () -> {
			try (var _ = new ThreadBinding(binding)) {
				task.run();
			}
		};
	}

}
