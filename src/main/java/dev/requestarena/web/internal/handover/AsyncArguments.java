package dev.requestarena.web.internal.handover;

import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;

import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;

import org.springframework.aop.Advisor;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.scheduling.annotation.AsyncAnnotationAdvisor;
import org.springframework.util.ClassUtils;

import dev.requestarena.web.ArenaLease;
import dev.requestarena.web.internal.arena.HeldArena;
import dev.requestarena.web.internal.arena.ThreadBinding;

/**
 * Sees that an {@code @Async} method can use what it is given. Memory that is confined to
 * the caller is refused in the caller's thread, before any reply. A shared arena is held
 * until the method has run, whatever the executor and however long its queue.
 * <p>
 * It has no order, so that it meets a bean after Spring has made it asynchronous.
 */
public final class AsyncArguments implements BeanPostProcessor {

	private static final String HOLD = AsyncArguments.class.getName();

	@Override
	public Object postProcessAfterInitialization(Object bean, String name) {
		if (bean instanceof Advised proxy && !proxy.isFrozen()) {
			Advisor[] advisors = proxy.getAdvisors();
			for (int i = advisors.length - 1; i >= 0; i--) {
				if (advisors[i] instanceof AsyncAnnotationAdvisor async) {
					proxy.addAdvisor(i + 1,
							new DefaultPointcutAdvisor(async.getPointcut(), (MethodInterceptor) AsyncArguments::run));
					proxy.addAdvisor(i, new DefaultPointcutAdvisor(async.getPointcut(),
							(MethodInterceptor) AsyncArguments::submit));
				}
			}
		}
		return bean;
	}

	/** Runs in the caller's thread. */
	private static @Nullable Object submit(MethodInvocation call) throws Throwable {
		if (!RequestMemory.endsWithRequest(call.getArguments())) {
			return call.proceed();
		}
		if (RequestMemory.isConfined(call.getArguments())) {
			throw new IllegalArgumentException("The @Async method "
					+ ClassUtils.getQualifiedMethodName(call.getMethod())
					+ " was given memory that only the request's thread can use, and that ends with the request. "
					+ "Put @RequestArena(shared = true) on the handler, which keeps the arena until the method has run. "
					+ "Or give the method a copy on the heap, such as List.copyOf(...).");
		}
		Hold hold = new Hold(Objects.requireNonNull(ThreadBinding.current()), ArenaLease.acquire(),
				new AtomicBoolean());
		((ProxyMethodInvocation) call).setUserAttribute(HOLD, hold);
		try {
			Object result = call.proceed();
			if (result instanceof CompletableFuture<?> future) {
				var _ = future.whenComplete((_, _) -> hold.dropUnlessStarted());
			}
			return result;
		}
		catch (Throwable ex) {
			hold.dropUnlessStarted();
			throw ex;
		}
	}

	/** Runs in the executor's thread. */
	private static @Nullable Object run(MethodInvocation call) throws Throwable {
		if (!(((ProxyMethodInvocation) call).getUserAttribute(HOLD) instanceof Hold hold)) {
			return call.proceed();
		}
		hold.started().set(true);
		try (var _ = hold.lease()) {
			if (ThreadBinding.current() != null) {
				return call.proceed();
			}
			// The method may hand its arguments on in turn. Its default resource stays.
			try (var _ = new ThreadBinding(hold.arena()); var _ = ThreadBinding.suspend()) {
				return call.proceed();
			}
		}
	}

	/** A task that is rejected or cancelled never starts. */
	private record Hold(HeldArena arena, ArenaLease lease, AtomicBoolean started) {

		void dropUnlessStarted() {
			if (!this.started.get()) {
				this.lease.close();
			}
		}

	}

}
