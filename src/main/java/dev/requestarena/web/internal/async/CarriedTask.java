package dev.requestarena.web.internal.async;

import java.util.concurrent.Delayed;

import dev.requestarena.memory.internal.reclaim.Reclaimer;
import dev.requestarena.web.internal.arena.HeldArena;
import dev.requestarena.web.internal.arena.ThreadBinding;

/**
 * A task with the arena of the request that submitted it. An executor does not say when
 * it drops a task, so the arena waits for one to start only for the grace period, or
 * until the task is collected.
 */
public final class CarriedTask implements Runnable {

	private final Runnable task;

	private final HeldArena arena;

	private final Runnable stopWaiting;

	private final Reclaimer.Watch watch;

	/** Whether the task is to fail, and not run outside, if the arena has gone. */
	private volatile boolean needsArena;

	private CarriedTask(Runnable task, HeldArena arena, boolean needsArena) {
		this.task = task;
		this.arena = arena;
		this.needsArena = needsArena;
		this.stopWaiting = arena.arenas.holdFor(arena, arena.arenas.settings.taskGrace());
		this.watch = Reclaimer.watch(this, this.stopWaiting);
	}

	/** Carries any request's arena, for an executor that the application picked out. */
	public static Runnable always(Runnable task) {
		HeldArena arena = ThreadBinding.forNextTask();
		// A scheduler hands over its own future, which may be due long after any request.
		return (arena != null) ? new CarriedTask(task, arena, !(task instanceof Delayed)) : task;
	}

	/** Carries an arena only if it is shared already, so no request pays for sharing. */
	public static Runnable ifShared(Runnable task) {
		HeldArena arena = ThreadBinding.forNextTask();
		return (arena != null && arena.isShared()) ? new CarriedTask(task, arena, false) : task;
	}

	@Override
	public void run() {
		boolean needed = this.needsArena;
		// The later runs of a periodic task belong to no request.
		this.needsArena = false;
		try (ThreadBinding binding = new ThreadBinding(this.arena)) {
			this.watch.cancel();
			this.stopWaiting.run();
			if (binding.isHolding() || needed) {
				this.task.run();
				return;
			}
		}
		this.task.run();
	}

}
