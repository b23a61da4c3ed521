package dev.requestarena.memory;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;

import org.jspecify.annotations.Nullable;

import dev.requestarena.memory.internal.reclaim.Reclaimer;

/**
 * The program-wide resources, and the default one. Any thread may use them at any time.
 */
public final class MemoryResources {

	private static final MemoryResource NEW_DELETE = new NewDeleteResource();

	private static final MemoryResource NULL = new NullResource();

	private static final AtomicReference<MemoryResource> GLOBAL_DEFAULT = new AtomicReference<>(NEW_DELETE);

	private MemoryResources() {
	}

	/**
	 * Returns the resource over the C heap. Its blocks read as zeros, belong to no thread
	 * and live until they are deallocated.
	 * @return always the same resource
	 */
	public static MemoryResource newDeleteResource() {
		return NEW_DELETE;
	}

	/**
	 * Returns the resource that refuses every allocation. As an upstream or a default, it
	 * proves that nothing is allocated there.
	 * @return always the same resource
	 */
	public static MemoryResource nullMemoryResource() {
		return NULL;
	}

	/**
	 * Returns the resource to use where none is given.
	 * @return this thread's innermost {@linkplain #scopedDefault scoped default}, or else
	 * the {@linkplain #setDefaultResource global one}
	 */
	public static MemoryResource getDefaultResource() {
		MemoryResource scoped = DefaultResourceScope.currentResource();
		return (scoped != null) ? scoped : getGlobalDefaultResource();
	}

	/**
	 * Returns the default of threads that have no scoped one, whatever this thread's is.
	 * During a request, it is the resource for what must outlive the request.
	 * @return the {@linkplain #setDefaultResource global default}
	 */
	public static MemoryResource getGlobalDefaultResource() {
		return Objects.requireNonNull(GLOBAL_DEFAULT.get());
	}

	/**
	 * Sets the default of every thread that has no scoped one.
	 * @param resource the new default, or {@code null} for {@link #newDeleteResource()}
	 * @return the previous global default
	 */
	public static MemoryResource setDefaultResource(@Nullable MemoryResource resource) {
		return Objects.requireNonNull(GLOBAL_DEFAULT.getAndSet((resource != null) ? resource : NEW_DELETE));
	}

	/**
	 * Makes a resource this thread's default until the scope is closed. Scopes nest, and
	 * other threads do not inherit them.
	 * @param resource the default within the scope
	 * @return the scope, for a try-with-resources statement
	 */
	public static DefaultResourceScope scopedDefault(MemoryResource resource) {
		return new DefaultResourceScope(Objects.requireNonNull(resource, "resource"), null);
	}

	/**
	 * Reads what has been dropped unclosed, and freed after it was collected.
	 * @return the counters of the whole JVM
	 */
	public static LeakStatistics leakStatistics() {
		return Reclaimer.statistics();
	}

}
