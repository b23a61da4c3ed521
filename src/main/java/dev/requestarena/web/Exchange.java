package dev.requestarena.web;

import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/**
 * The request's own hold on its arena, across all of its dispatches. It ends with the
 * last dispatch of a synchronous request, and at the completion of an asynchronous one.
 * The container runs dispatches and listeners one at a time, on any of its threads.
 */
final class Exchange {

	static final String ATTRIBUTE = Exchange.class.getName();

	/** An error page follows at once or, if the client has gone, never. */
	private static final Duration ERROR_PAGE_GRACE = Duration.ofSeconds(2);

	final Binding binding;

	final Preparation preparation;

	/** Whether a handler's Callable is at work, and so may be reading the body. */
	volatile boolean workerRunning;

	private final AtomicBoolean ended = new AtomicBoolean();

	/** The asynchronous cycle that the current dispatch has started. */
	private volatile @Nullable AsyncContext started;

	private volatile @Nullable Completion completion;

	private volatile @Nullable Runnable errorPageHold;

	Exchange(Binding binding, HandlerForecast forecast, HttpServletRequest request) {
		this.binding = binding;
		this.preparation = new Preparation(binding, forecast, request);
		binding.account.arena.beforeFirstAllocation(this.preparation);
	}

	static @Nullable Exchange of(ServletRequest request) {
		return (request.getAttribute(ATTRIBUTE) instanceof Exchange exchange) ? exchange : null;
	}

	void asyncStarted(AsyncContext context) {
		this.started = context;
		this.binding.share();
	}

	/** Tells whether the request is or has been asynchronous. */
	boolean isAsync() {
		return this.completion != null;
	}

	/**
	 * Hands the hold to the asynchronous cycle that this dispatch started, if any. The
	 * listener is added this late so that the application's own run while the arena
	 * lives.
	 */
	boolean continueAsync(HttpServletRequest request) {
		AsyncContext context = this.started;
		if (context != null) {
			this.started = null;
		}
		else if (request.isAsyncStarted()) {
			context = request.getAsyncContext();
		}
		else {
			return false;
		}
		this.binding.share();
		this.binding.leaveThread();
		if (!isAsync()) {
			watchForLoss(request);
		}
		listenTo(context);
		return true;
	}

	/**
	 * When a disconnect races with a worker's dispatch, Tomcat can recycle the request
	 * without ever calling onComplete.
	 */
	private void watchForLoss(HttpServletRequest request) {
		String id = request.getRequestId();
		this.binding.watchdog = () -> {
			if (!this.ended.get() && isRecycled(request, id)) {
				end();
			}
		};
	}

	private static boolean isRecycled(HttpServletRequest request, String id) {
		try {
			return !Objects.equals(id, request.getRequestId());
		}
		catch (RuntimeException ex) {
			// A container cuts a recycled request off from its state.
			return true;
		}
	}

	private void listenTo(AsyncContext context) {
		Completion listener = new Completion();
		context.addListener(listener);
		this.completion = listener;
	}

	/** Tomcat completes an asynchronous request before it renders a sendError. */
	void awaitErrorPage() {
		errorPageRendered();
		this.errorPageHold = this.binding.arenas.holdFor(this.binding, ERROR_PAGE_GRACE);
	}

	void errorPageRendered() {
		Runnable hold = this.errorPageHold;
		if (hold != null) {
			hold.run();
		}
	}

	void end() {
		if (this.ended.compareAndSet(false, true)) {
			try {
				this.binding.leaveThread();
			}
			finally {
				this.binding.letGo();
			}
		}
	}

	/** Only the latest one counts, as it is the last among the listeners. */
	private final class Completion implements AsyncListener {

		@Override
		public void onComplete(AsyncEvent event) {
			if (equals(Exchange.this.completion)) {
				end();
			}
		}

		@Override
		public void onStartAsync(AsyncEvent event) {
			// A new cycle drops the listeners, and may start where no filter of ours
			// runs.
			if (equals(Exchange.this.completion)) {
				listenTo(event.getAsyncContext());
			}
		}

		@Override
		public void onTimeout(AsyncEvent event) {
			// Completion follows.
		}

		@Override
		public void onError(AsyncEvent event) {
			// Completion follows.
		}

	}

}
