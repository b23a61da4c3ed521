package dev.requestarena.autoconfigure;

import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;

import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

import dev.requestarena.memory.MemoryResource;
import dev.requestarena.memory.MemoryResources;
import dev.requestarena.memory.ResourceStatistics;
import dev.requestarena.web.ArenaWebSupport;

/**
 * Makes the application's memory outside requests the JVM's default resource, from before
 * the first bean is made until the last is destroyed. A default that the user has set
 * stays. Of several applications in one JVM, the newest has it.
 */
final class ApplicationDefaultResource implements BeanFactoryPostProcessor, DisposableBean {

	private static final Deque<Deferred> RUNNING = new ArrayDeque<>();

	private @Nullable Deferred resource;

	@Override
	public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
		this.resource = new Deferred(beans);
		synchronized (RUNNING) {
			RUNNING.add(this.resource);
			install();
		}
	}

	@Override
	public void destroy() {
		if (this.resource != null) {
			this.resource.stopLooking();
			synchronized (RUNNING) {
				RUNNING.remove(this.resource);
				install();
			}
		}
	}

	private static void install() {
		MemoryResource current = MemoryResources.getGlobalDefaultResource();
		if (current instanceof Deferred || current.equals(MemoryResources.newDeleteResource())) {
			MemoryResources.setDefaultResource(RUNNING.peekLast());
		}
	}

	/** Finds the real resource when it is first used, as its beans do not exist yet. */
	private static final class Deferred extends MemoryResource {

		private final AtomicReference<@Nullable MemoryResource> target = new AtomicReference<>();

		private volatile @Nullable BeanFactory beans;

		Deferred(BeanFactory beans) {
			this.beans = beans;
		}

		void stopLooking() {
			this.beans = null;
		}

		private MemoryResource target() {
			if (this.target.get() == null) {
				BeanFactory factory = this.beans;
				this.target.compareAndSet(null,
						(factory != null) ? factory.getBean(ArenaWebSupport.class).defaultResource()
								: MemoryResources.newDeleteResource());
			}
			return Objects.requireNonNull(this.target.get());
		}

		@Override
		protected MemorySegment doAllocate(long bytes, long alignment) {
			return target().allocate(bytes, alignment);
		}

		@Override
		protected void doDeallocate(MemorySegment block, long bytes, long alignment) {
			target().deallocate(block, bytes, alignment);
		}

		@Override
		protected boolean isThreadSafe() {
			return true;
		}

		@Override
		public ResourceStatistics statistics() {
			return target().statistics();
		}

		@Override
		public String toString() {
			return "the application's default resource";
		}

	}

}
