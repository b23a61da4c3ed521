package dev.requestarena.web;

import dev.requestarena.memory.DefaultResourceScope;
import dev.requestarena.memory.MemoryResources;
import org.jspecify.annotations.Nullable;

/**
 * The span in which a thread works for a request, whose arena is then the thread's
 * default resource. It holds the arena, if that is still alive; if not, allocations
 * throw.
 */
final class ThreadBinding implements AutoCloseable {

	private static final ThreadLocal<@Nullable Binding> CURRENT = new ThreadLocal<>();

	private final Binding binding;

	private final @Nullable Binding outer = CURRENT.get();

	private final DefaultResourceScope scope;

	private final boolean holding;

	ThreadBinding(Binding binding) {
		this.binding = binding;
		this.scope = MemoryResources.scopedDefault(binding.account.arena);
		CURRENT.set(binding);
		this.holding = binding.tryHold();
	}

	static @Nullable Binding current() {
		return CURRENT.get();
	}

	boolean isHolding() {
		return this.holding;
	}

	@Override
	public void close() {
		CURRENT.set(this.outer);
		this.scope.close();
		if (this.holding) {
			this.binding.letGo();
		}
	}

}
