package dev.requestarena.web.internal.handover;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.cache.Cache;
import org.springframework.cache.interceptor.CacheInterceptor;
import org.springframework.core.PriorityOrdered;

/**
 * Keeps a request's memory out of the caches behind {@code @Cacheable} and
 * {@code @CachePut}, where the next request would find it released. Spring's interceptor
 * alone knows which key and value are about to be stored, so a subclass takes its place.
 * That is made along with the other post-processors, so this must come before them.
 */
public final class CachedValues implements BeanPostProcessor, PriorityOrdered {

	/** These keep no reference to what they are given. */
	private static final List<String> COPYING_CACHES = List.of("org.springframework.cache.support.NoOpCache",
			"org.springframework.data.redis.", "org.springframework.data.couchbase.", "org.redisson.",
			"com.hazelcast.");

	private final BeanFactory beans;

	public CachedValues(BeanFactory beans) {
		this.beans = beans;
	}

	@Override
	public int getOrder() {
		return LOWEST_PRECEDENCE;
	}

	@Override
	public Object postProcessAfterInitialization(Object bean, String name) {
		if (bean.getClass() != CacheInterceptor.class) {
			return bean;
		}
		CacheInterceptor plain = (CacheInterceptor) bean;
		CacheInterceptor checking = new Checking();
		checking.configure(plain::getErrorHandler, plain::getKeyGenerator, plain::getCacheResolver, null);
		checking.setCacheOperationSource(plain.getCacheOperationSource());
		checking.setBeanFactory(this.beans);
		return checking;
	}

	private static <T extends @Nullable Object> T checked(Cache cache, String role, T value) {
		if (RequestMemory.endsWithRequest(value)
				&& COPYING_CACHES.stream().noneMatch(cache.getNativeCache().getClass().getName()::startsWith)) {
			throw new IllegalArgumentException("The " + role + " for the cache '" + cache.getName()
					+ "' has memory that ends with this request, so the next could not use it. Cache a copy on the "
					+ "heap, such as List.copyOf(...), or one in the application's memory: "
					+ "copy(PolymorphicAllocator.of(MemoryResources.getGlobalDefaultResource())).");
		}
		return value;
	}

	private static final class Checking extends CacheInterceptor {

		@Override
		protected void doPut(Cache cache, Object key, @Nullable Object value) {
			super.doPut(cache, checked(cache, "key", key), checked(cache, "result", value));
		}

		@Override
		protected <T> @Nullable T doGet(Cache cache, Object key, Callable<T> loader) {
			return super.doGet(cache, checked(cache, "key", key), () -> checked(cache, "result", loader.call()));
		}

		@Override
		protected <T> CompletableFuture<T> doRetrieve(Cache cache, Object key, Supplier<CompletableFuture<T>> loader) {
			return super.doRetrieve(cache, checked(cache, "key", key),
					() -> loader.get().thenApply((value) -> checked(cache, "result", value)));
		}

	}

}
