package dev.requestarena.web;

import dev.requestarena.memory.PoolFullException;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/**
 * Fits a request's arena to its handler: when Spring has chosen one, or before the first
 * allocation if that comes sooner. Only {@link #run()} is for any thread; the rest is for
 * the thread of the current dispatch.
 */
final class Preparation implements Runnable {

	private final Binding binding;

	private final HandlerForecast forecast;

	private final Thread firstThread = Thread.currentThread();

	/** The request, while it is in its first dispatch and its handler is unknown. */
	private @Nullable HttpServletRequest unmatched;

	private boolean reservationSettled;

	private boolean notAdmitted;

	Preparation(Binding binding, HandlerForecast forecast, HttpServletRequest request) {
		this.binding = binding;
		this.forecast = forecast;
		this.unmatched = (request.getDispatcherType() == DispatcherType.REQUEST) ? request : null;
	}

	/** Runs before an allocation from the empty arena, on the allocating thread. */
	@Override
	public void run() {
		boolean firstThread = this.firstThread.equals(Thread.currentThread());
		if (this.binding.holders() == 0) {
			throw new IllegalStateException("The request has ended and its arena has been released");
		}
		if (!firstThread && !this.binding.isShared()) {
			// The arena would be confined to that thread, and the request could not free
			// it.
			throw new WrongThreadException("This request's arena is confined to the request's thread. To use it "
					+ "from others, put @RequestArena(shared = true) on the handler, or take an ArenaLease");
		}
		this.binding.activate();
		if (firstThread) {
			foresee();
		}
	}

	private void foresee() {
		HttpServletRequest request = this.unmatched;
		if (request != null) {
			HandlerForecast.Match match = this.forecast.find(request);
			if (match != null) {
				this.binding.account.route = match.route();
				apply(match.plan(), request);
			}
			this.unmatched = null;
		}
	}

	/** The container recycles its request objects, so none may be kept for later. */
	void forgetRequest() {
		this.unmatched = null;
	}

	void handlerChosen(HandlerPlan plan, @Nullable String route, HttpServletRequest request) {
		this.unmatched = null;
		switch (request.getDispatcherType()) {
			case REQUEST -> {
				// A filter may have rewritten the request since any forecast.
				this.binding.account.route = (route != null) ? route : ArenaUsage.UNKNOWN_ROUTE;
				if (plan.limitBytes() == HandlerPlan.NO_LIMIT_DECLARED) {
					this.binding.account.budget.setLimitBytes(this.binding.arenas.settings.limitBytes());
				}
				apply(plan, request);
			}
			case FORWARD, ASYNC -> apply(plan, request);
			case INCLUDE, ERROR -> shareIfWanted(plan);
		}
	}

	private void apply(HandlerPlan plan, HttpServletRequest request) {
		if (plan.limitBytes() != HandlerPlan.NO_LIMIT_DECLARED) {
			this.binding.account.budget.setLimitBytes(plan.limitBytes());
		}
		shareIfWanted(plan);
		if (plan.reserves() && !this.reservationSettled) {
			reserve(plan, request);
			this.reservationSettled = true;
		}
	}

	private void shareIfWanted(HandlerPlan plan) {
		if (plan.shared()) {
			this.binding.share();
		}
	}

	private void reserve(HandlerPlan plan, HttpServletRequest request) {
		Account account = this.binding.account;
		RequestArenas arenas = this.binding.arenas;
		long held = account.heldBytes();
		long bytes = plan.reservation(request, account.budget.limitBytes() - held, arenas.settings.admission());
		if (bytes <= 0) {
			return;
		}
		if (HandlerPlan.bodyLength(request) == 0) {
			account.bodyRead = true;
		}
		this.binding.activate();
		if (held > 0) {
			// Requests that wait while they hold memory can deadlock, so it goes on
			// anyway.
			arenas.admission.tryAdmit(account, bytes);
			return;
		}
		this.notAdmitted = !arenas.admission.admit(account, bytes);
		if (this.notAdmitted) {
			var pool = arenas.pool.poolStatistics();
			throw new PoolFullException(bytes, pool.inUseBytes() + pool.reservedBytes(), arenas.pool.limitBytes());
		}
	}

	boolean wasNotAdmitted() {
		return this.notAdmitted;
	}

}
