package dev.requestarena.web;

import org.springframework.core.task.TaskDecorator;

import dev.requestarena.web.internal.async.CarriedTask;

/**
 * Carries a request's arena into the tasks that the request submits to an executor. The
 * arena is each task's default resource, and lives until the task is over. Tasks from
 * outside a request are left alone. Stateless, so one instance serves any number of
 * executors and threads.
 * <p>
 * An executor does not say when it drops a task, so the arena waits for one to start only
 * for {@code arena.request.task-grace}. A task that starts after that, and after the end
 * of the request, gets {@link IllegalStateException} when it touches the arena. A
 * scheduled one runs as outside any request instead.
 *
 * @see ArenaLease
 */
public final class ArenaTaskDecorator implements TaskDecorator {

	@Override
	public Runnable decorate(Runnable task) {
		return CarriedTask.always(task);
	}

}
