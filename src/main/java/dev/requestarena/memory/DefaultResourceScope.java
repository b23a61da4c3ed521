package dev.requestarena.memory;

import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;

/**
 * The span in which a resource is one thread's default. Only that thread may close it.
 *
 * @see MemoryResources#scopedDefault
 */
public final class DefaultResourceScope implements AutoCloseable {

	/**
	 * A cell, so that a scope costs one look-up and not four. It is of the JDK's class,
	 * as it stays with a pooled thread.
	 */
	private static final ThreadLocal<AtomicReference<@Nullable DefaultResourceScope>> INNERMOST = ThreadLocal
		.withInitial(AtomicReference::new);

	private final AtomicReference<@Nullable DefaultResourceScope> innermost = INNERMOST.get();

	private final @Nullable DefaultResourceScope outer = this.innermost.getPlain();

	private final Thread thread = Thread.currentThread();

	private final @Nullable MemoryResource resource;

	private final @Nullable Supplier<? extends MemoryResource> deferred;

	private boolean closed;

	/** Opens the scope of a resource, or else of one that is made when it is wanted. */
	DefaultResourceScope(@Nullable MemoryResource resource, @Nullable Supplier<? extends MemoryResource> deferred) {
		this.resource = resource;
		this.deferred = deferred;
		this.innermost.setPlain(this);
	}

	static @Nullable MemoryResource currentResource() {
		DefaultResourceScope scope = INNERMOST.get().getPlain();
		if (scope == null) {
			return null;
		}
		return (scope.deferred != null) ? scope.deferred.get() : scope.resource;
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
		for (DefaultResourceScope inner = this.innermost.getPlain(); inner != null
				&& inner != this; inner = inner.outer) {
			inner.closed = true;
		}
		this.innermost.setPlain(this.outer);
	}

}
