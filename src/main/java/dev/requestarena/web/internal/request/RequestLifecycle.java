package dev.requestarena.web.internal.request;

import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.function.Function;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import dev.requestarena.web.internal.arena.HeldArena;
import dev.requestarena.web.internal.handler.HandlerForecast;
import dev.requestarena.web.internal.handler.PlanApplier;

/**
 * The request's own hold on its arena, across all of its dispatches. It ends with the
 * last dispatch of a synchronous request, and at the completion of an asynchronous one.
 * The container runs dispatches and listeners one at a time, on any of its threads.
 */
public final class RequestLifecycle {

	private static final AtomicIntegerFieldUpdater<RequestLifecycle> ENDED = AtomicIntegerFieldUpdater
		.newUpdater(RequestLifecycle.class, "ended");

	/** An error page follows at once or, if the client has gone, never. */
	private static final Duration ERROR_PAGE_GRACE = Duration.ofSeconds(2);

	public final HeldArena arena;

	public final PlanApplier fitting;

	/** Whether a handler's Callable is at work, and so may be reading the body. */
	public volatile boolean workerRunning;

	private volatile int ended;

	/** The asynchronous cycle that the current dispatch has started. */
	private volatile @Nullable AsyncContext started;

	private volatile @Nullable Completion completion;

	private volatile @Nullable Runnable errorPageHold;

	/** The thread of a synchronous request that is kept for an error page. */
	private volatile @Nullable Thread keptOn;

	private RequestLifecycle(HeldArena arena, HandlerForecast forecast, HttpServletRequest request) {
		this.arena = arena;
		this.fitting = new PlanApplier(arena, forecast, request);
		arena.budget.resource.beforeFirstAllocation(this.fitting);
	}

	public static RequestLifecycle begin(HeldArena arena, HandlerForecast forecast, HttpServletRequest request,
			@Nullable ClientConnection connection) {
		RequestLifecycle lifecycle = new RequestLifecycle(arena, forecast, request);
		if (connection != null) {
			connection.lifecycle = lifecycle;
		}
		else {
			request.setAttribute(ClientConnection.ATTRIBUTE, lifecycle);
		}
		return lifecycle;
	}

	public static @Nullable RequestLifecycle of(ServletRequest request) {
		return in(request.getAttribute(ClientConnection.ATTRIBUTE));
	}

	private static @Nullable RequestLifecycle in(@Nullable Object attribute) {
		if (attribute instanceof ClientConnection connection) {
			return connection.lifecycle;
		}
		return (attribute instanceof RequestLifecycle lifecycle) ? lifecycle : null;
	}

	public void asyncStarted(AsyncContext context) {
		this.started = context;
		this.arena.share();
	}

	/** Tells whether the request is or has been asynchronous. */
	public boolean isAsync() {
		return this.completion != null;
	}

	/**
	 * Hands the hold to the asynchronous cycle that this dispatch started, if any. The
	 * listener is added this late so that the application's own run while the arena
	 * lives.
	 */
	public boolean continueAsync(HttpServletRequest request) {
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
		this.arena.share();
		this.arena.leaveThread();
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
		this.arena.watchdog = () -> {
			if (this.ended == 0 && isRecycled(request, id)) {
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
	public void awaitErrorPage() {
		errorPageRendered();
		this.errorPageHold = this.arena.arenas.holdFor(this.arena, ERROR_PAGE_GRACE);
	}

	public void errorPageRendered() {
		Runnable hold = this.errorPageHold;
		if (hold != null) {
			hold.run();
		}
	}

	/** Leaves a synchronous request for {@link #serverIsDone()} to end. */
	public void keepForErrorPage() {
		this.keptOn = Thread.currentThread();
	}

	/**
	 * Ends a request that was kept for an error page, which may never have come.
	 * @param attributes those of a request that the server has finished with on this
	 * thread
	 */
	public static void serverIsDone(Function<String, @Nullable Object> attributes) {
		RequestLifecycle lifecycle = in(attributes.apply(ClientConnection.ATTRIBUTE));
		if (lifecycle != null) {
			lifecycle.serverIsDone();
		}
	}

	/** Does the same for this request. */
	public void serverIsDone() {
		if (Thread.currentThread().equals(this.keptOn) && !isAsync()) {
			end();
		}
	}

	public void end() {
		if (ENDED.compareAndSet(this, 0, 1)) {
			try {
				this.arena.leaveThread();
			}
			finally {
				this.arena.letGo();
			}
		}
	}

	/** Only the latest one counts, as it is the last among the listeners. */
	private final class Completion implements AsyncListener {

		@Override
		public void onComplete(AsyncEvent event) {
			if (equals(RequestLifecycle.this.completion)) {
				end();
			}
		}

		@Override
		public void onStartAsync(AsyncEvent event) {
			// A new cycle drops the listeners, and may start where no filter of ours
			// runs.
			if (equals(RequestLifecycle.this.completion)) {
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
