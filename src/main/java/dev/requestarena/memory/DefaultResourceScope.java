package dev.requestarena.memory;

import org.jspecify.annotations.Nullable;

/**
 * The span in which a resource is one thread's default. Only that thread may close it.
 *
 * @see MemoryResources#scopedDefault
 */
public final class DefaultResourceScope implements AutoCloseable {

	private static final ThreadLocal<@Nullable DefaultResourceScope> INNERMOST = new ThreadLocal<>();

	private final MemoryResource resource;

	private final @Nullable DefaultResourceScope outer;

	private final Thread thread = Thread.currentThread();

	private boolean closed;

	private DefaultResourceScope(MemoryResource resource, @Nullable DefaultResourceScope outer) {
		this.resource = resource;
		this.outer = outer;
	}

	static DefaultResourceScope open(MemoryResource resource) {
		DefaultResourceScope scope = new DefaultResourceScope(resource, INNERMOST.get());
		INNERMOST.set(scope);
		return scope;
	}

	static @Nullable MemoryResource currentResource() {
		DefaultResourceScope scope = INNERMOST.get();
		return (scope != null) ? scope.resource : null;
	}

	/**
	 * Restores the default from before this scope. Inner scopes that were left open end
	 * with it, so that none outlives a request on a pooled thread. Closing again does
	 * nothing.
	 * @throws WrongThreadException on any thread but the one that opened the scope
	 */
	@Override
	@SuppressWarnings("ReferenceEquality")
	public void close() {
		if (this.thread != Thread.currentThread()) {
			throw new WrongThreadException("A default resource scope must be closed by the thread that opened it");
		}
		if (this.closed) {
			return;
		}
		this.closed = true;
		for (DefaultResourceScope inner = INNERMOST.get(); inner != null && inner != this; inner = inner.outer) {
			inner.closed = true;
		}
		INNERMOST.set(this.outer);
	}

}
