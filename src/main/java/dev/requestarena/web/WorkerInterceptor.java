package dev.requestarena.web;

import java.util.concurrent.Callable;

import org.jspecify.annotations.Nullable;

import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.context.request.async.CallableProcessingInterceptor;

/**
 * Binds the arena to the worker that runs a handler's {@code Callable}. The hold starts
 * with the work and not with its submission, as a task that is cancelled in the queue
 * gets no callback. The request itself may be recycled by then, so it is never touched.
 */
final class WorkerInterceptor implements CallableProcessingInterceptor {

	private final Exchange exchange;

	private @Nullable ThreadBinding worker;

	WorkerInterceptor(Exchange exchange) {
		this.exchange = exchange;
	}

	@Override
	public <T> void preProcess(NativeWebRequest request, Callable<T> task) {
		ThreadBinding bound = new ThreadBinding(this.exchange.binding);
		if (!bound.isHolding()) {
			bound.close();
			throw new IllegalStateException("The request ended before its worker started");
		}
		this.worker = bound;
		this.exchange.workerRunning = true;
	}

	@Override
	public <T> void postProcess(NativeWebRequest request, Callable<T> task, @Nullable Object result) {
		ThreadBinding bound = this.worker;
		if (bound != null) {
			this.worker = null;
			this.exchange.workerRunning = false;
			bound.close();
		}
	}

}
