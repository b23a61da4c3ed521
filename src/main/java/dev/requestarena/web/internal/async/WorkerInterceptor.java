package dev.requestarena.web.internal.async;

import java.util.concurrent.Callable;

import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.context.request.async.CallableProcessingInterceptor;

import dev.requestarena.web.internal.arena.ThreadBinding;
import dev.requestarena.web.internal.request.RequestLifecycle;

/**
 * Binds the arena to the worker that runs a handler's {@code Callable}. The hold starts
 * with the work and not with its submission, as a task that is cancelled in the queue
 * gets no callback. The request itself may be recycled by then, so it is never touched.
 */
public final class WorkerInterceptor implements CallableProcessingInterceptor {

	private final RequestLifecycle lifecycle;

	private @Nullable ThreadBinding worker;

	public WorkerInterceptor(RequestLifecycle lifecycle) {
		this.lifecycle = lifecycle;
	}

	@Override
	public <T> void beforeConcurrentHandling(NativeWebRequest request, Callable<T> task) {
		ThreadBinding.expectWorker();
	}

	@Override
	public <T> void preProcess(NativeWebRequest request, Callable<T> task) {
		ThreadBinding bound = new ThreadBinding(this.lifecycle.arena);
		if (!bound.isHolding()) {
			bound.close();
			throw new IllegalStateException("The request ended before its worker started");
		}
		this.worker = bound;
		this.lifecycle.workerRunning = true;
	}

	@Override
	public <T> void postProcess(NativeWebRequest request, Callable<T> task, @Nullable Object result) {
		ThreadBinding bound = this.worker;
		if (bound != null) {
			this.worker = null;
			this.lifecycle.workerRunning = false;
			bound.close();
		}
	}

}
