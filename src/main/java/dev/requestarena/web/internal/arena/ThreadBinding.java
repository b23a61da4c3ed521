package dev.requestarena.web.internal.arena;

import java.util.concurrent.atomic.AtomicReference;

import org.jspecify.annotations.Nullable;

import dev.requestarena.memory.DefaultResourceScope;
import dev.requestarena.memory.MemoryResources;
import dev.requestarena.memory.internal.reuse.ArenaInternals;

/**
 * The span in which a thread works for a request, whose arena is then the thread's
 * default resource. It holds the arena, if that is still alive; if not, allocations
 * throw.
 */
public final class ThreadBinding implements AutoCloseable {

	/** A cell, for the reasons that {@link DefaultResourceScope} has one. */
	private static final ThreadLocal<AtomicReference<@Nullable ThreadBinding>> INNERMOST = ThreadLocal
		.withInitial(AtomicReference::new);

	private final AtomicReference<@Nullable ThreadBinding> innermost = INNERMOST.get();

	private final HeldArena arena;

	private final @Nullable ThreadBinding outer = this.innermost.getPlain();

	private final DefaultResourceScope scope;

	private final boolean holding;

	private final boolean suspended;

	private final @Nullable Runnable leaveWatch;

	/** Set while Spring MVC submits a worker, which binds the arena for itself. */
	private boolean workerNext;

	public ThreadBinding(HeldArena arena) {
		this(arena, false);
	}

	private ThreadBinding(HeldArena arena, boolean suspended) {
		this.arena = arena;
		this.suspended = suspended;
		this.scope = suspended ? MemoryResources.scopedDefault(MemoryResources.getGlobalDefaultResource())
				: ArenaInternals.get().scopedDefault(arena.budget.resource);
		this.innermost.setPlain(this);
		this.holding = !suspended && arena.tryHold();
		this.leaveWatch = (this.holding && arena.watch != null) ? arena.watch.enter() : null;
	}

	/** Returns the arena of the request that this thread works for, if any. */
	public static @Nullable HeldArena current() {
		ThreadBinding binding = INNERMOST.get().getPlain();
		return (binding != null) ? binding.arena : null;
	}

	/**
	 * Starts a span for work that outlives the request, and so must not default to its
	 * arena.
	 * @return nothing if the thread works for no request
	 */
	public static @Nullable ThreadBinding suspend() {
		ThreadBinding binding = INNERMOST.get().getPlain();
		return (binding != null) ? new ThreadBinding(binding.arena, true) : null;
	}

	/**
	 * Starts a span for the request's own work again.
	 * @return nothing unless that was {@linkplain #suspend() suspended}
	 */
	public static @Nullable ThreadBinding resume() {
		ThreadBinding binding = INNERMOST.get().getPlain();
		return (binding != null && binding.suspended) ? new ThreadBinding(binding.arena) : null;
	}

	/** Says that the next task from this thread needs no arena carried to it. */
	public static void expectWorker() {
		ThreadBinding binding = INNERMOST.get().getPlain();
		if (binding != null) {
			binding.workerNext = true;
		}
	}

	/** Returns the arena for a task that this thread is submitting, if any. */
	public static @Nullable HeldArena forNextTask() {
		ThreadBinding binding = INNERMOST.get().getPlain();
		if (binding == null || binding.suspended) {
			return null;
		}
		boolean worker = binding.workerNext;
		binding.workerNext = false;
		return worker ? null : binding.arena;
	}

	public boolean isHolding() {
		return this.holding;
	}

	@Override
	public void close() {
		this.innermost.setPlain(this.outer);
		this.scope.close();
		if (this.leaveWatch != null) {
			this.leaveWatch.run();
		}
		if (this.holding) {
			this.arena.letGo();
		}
	}

}
