package dev.requestarena.web.internal.handler;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import dev.requestarena.memory.PoolFullException;
import dev.requestarena.web.ArenaSettings;
import dev.requestarena.web.ArenaUsage;
import dev.requestarena.web.internal.arena.HeldArena;
import dev.requestarena.web.internal.arena.RequestArenas;
import dev.requestarena.web.internal.budget.BodyLimits;
import dev.requestarena.web.internal.budget.BodyRatio;
import dev.requestarena.web.internal.budget.BodyRefusal;
import dev.requestarena.web.internal.budget.RequestBudget;

/**
 * Fits a request's arena to its handler: when Spring has chosen one, or before the first
 * allocation if that comes sooner. Only {@link #run()} is for any thread; the rest is for
 * the thread of the current dispatch.
 */
public final class ArenaFitting implements Runnable {

	private final HeldArena arena;

	private final HandlerForecast forecast;

	private final Thread firstThread = Thread.currentThread();

	/** The request, while it is in its first dispatch and its handler is unknown. */
	private @Nullable HttpServletRequest unmatched;

	private boolean reservationSettled;

	private boolean notAdmitted;

	private @Nullable BodyRatio bodyRatio;

	public ArenaFitting(HeldArena arena, HandlerForecast forecast, HttpServletRequest request) {
		this.arena = arena;
		this.forecast = forecast;
		arena.budget.maxBodyBytes = arena.arenas.bodyLimits.maxBodyBytes();
		this.unmatched = (request.getDispatcherType() == DispatcherType.REQUEST) ? request : null;
	}

	/** Runs before an allocation from the empty arena, on the allocating thread. */
	@Override
	public void run() {
		boolean firstThread = this.firstThread.equals(Thread.currentThread());
		if (this.arena.holders() == 0) {
			throw new IllegalStateException("This memory resource is closed: " + this.arena.budget.resource);
		}
		if (!firstThread && !this.arena.isShared()) {
			// The arena would be confined to that thread, and the request could not free
			// it.
			throw new WrongThreadException("This request's arena is confined to the request's thread. To use it "
					+ "from others, put @RequestArena(shared = true) on the handler, or take an ArenaLease");
		}
		this.arena.activate();
		if (firstThread) {
			foresee();
		}
	}

	private void foresee() {
		HttpServletRequest request = this.unmatched;
		if (request != null) {
			HandlerForecast.Match match = this.forecast.find(request);
			if (match != null) {
				this.arena.budget.route = match.route();
				apply(match.plan(), request);
			}
			this.unmatched = null;
		}
	}

	/** The container recycles its request objects, so none may be kept for later. */
	public void forgetRequest() {
		this.unmatched = null;
	}

	public void handlerChosen(HandlerPlan plan, @Nullable String route, HttpServletRequest request) {
		this.unmatched = null;
		switch (request.getDispatcherType()) {
			case REQUEST -> {
				// A filter may have rewritten the request since any forecast.
				this.arena.budget.route = (route != null) ? route : ArenaUsage.UNKNOWN_ROUTE;
				if (plan.limitBytes() == HandlerPlan.NO_LIMIT_DECLARED) {
					this.arena.budget.limit.setLimitBytes(this.arena.arenas.settings.limitBytes());
				}
				apply(plan, request);
			}
			case FORWARD, ASYNC -> apply(plan, request);
			case INCLUDE, ERROR -> shareIfWanted(plan);
		}
	}

	private void apply(HandlerPlan plan, HttpServletRequest request) {
		if (plan.limitBytes() != HandlerPlan.NO_LIMIT_DECLARED) {
			this.arena.budget.limit.setLimitBytes(plan.limitBytes());
		}
		shareIfWanted(plan);
		capBody(plan, request);
		if (this.reservationSettled) {
			return;
		}
		this.bodyRatio = plan.bodyRatio();
		if (plan.reserves()) {
			reserve(plan.reservation(request, room(), this.arena.arenas.settings.admission()), request);
		}
		else if (this.bodyRatio != null && HandlerPlan.bodyLength(request) > BodyLimits.SMALL_BYTES) {
			reserveForBody(request);
		}
	}

	private void capBody(HandlerPlan plan, HttpServletRequest request) {
		RequestBudget budget = this.arena.budget;
		if (plan.maxBodyBytes() != HandlerPlan.NO_LIMIT_DECLARED) {
			budget.maxBodyBytes = plan.maxBodyBytes();
		}
		else if (request.getDispatcherType() == DispatcherType.REQUEST) {
			budget.maxBodyBytes = this.arena.arenas.bodyLimits.maxBodyBytes();
		}
		if (budget.maxBodyBytes != BodyLimits.NONE) {
			checkBody(Math.max(request.getContentLengthLong(), budget.bodyBytes));
		}
	}

	/** Refuses a body that is known to have at least this length, if that is too long. */
	public void checkBody(long length) {
		long most = this.arena.budget.maxBodyBytes;
		if (length > most) {
			throw BodyRefusal.tooLong(length, most);
		}
	}

	/**
	 * Finds out how long the body may be, for whoever reads it before Spring has chosen
	 * the handler.
	 */
	public void beforeReading() {
		HttpServletRequest request = this.unmatched;
		if (request != null && (this.forecast.anyCapsBodies() || this.arena.budget.maxBodyBytes != BodyLimits.NONE)) {
			HandlerForecast.Match match = this.forecast.find(request);
			if (match != null) {
				this.arena.budget.route = match.route();
			}
			capBody((match != null) ? match.plan() : HandlerPlan.PLAIN, request);
		}
	}

	/**
	 * Reserves for a body that is not small and is about to pass through the arena,
	 * unless that is settled.
	 */
	public void reserveForBody(HttpServletRequest request) {
		if (!this.reservationSettled) {
			BodyRatio ratio = (this.bodyRatio != null) ? this.bodyRatio : BodyRatio.ofCopy();
			RequestBudget budget = this.arena.budget;
			long length = HandlerPlan.bodyLength(request);
			boolean encoded = HandlerPlan.isEncoded(request);
			budget.lesson = encoded ? null : this.bodyRatio;
			ArenaSettings.Admission settings = this.arena.arenas.settings.admission();
			double longest = (length < 0 && budget.maxBodyBytes != BodyLimits.NONE) ? budget.maxBodyBytes : length;
			reserve(HandlerPlan.reservation(ratio, encoded ? longest * settings.compressionRatio() : longest, room(),
					settings), request);
		}
	}

	private long room() {
		return this.arena.budget.limit.limitBytes() - this.arena.budget.heldBytes();
	}

	private void shareIfWanted(HandlerPlan plan) {
		if (plan.shared()) {
			this.arena.share();
		}
	}

	private void reserve(long bytes, HttpServletRequest request) {
		if (bytes > 0) {
			awaitReservation(bytes, request);
		}
		this.reservationSettled = true;
	}

	private void awaitReservation(long bytes, HttpServletRequest request) {
		RequestBudget budget = this.arena.budget;
		RequestArenas arenas = this.arena.arenas;
		if (HandlerPlan.bodyLength(request) == 0) {
			budget.bodyRead = true;
		}
		this.arena.activate();
		if (budget.heldBytes() > 0) {
			// Requests that wait while they hold memory can deadlock, so it goes on
			// anyway.
			arenas.admission.tryAdmit(budget, bytes);
			return;
		}
		this.notAdmitted = !arenas.admission.admit(budget, bytes);
		if (this.notAdmitted) {
			var pool = arenas.pool.poolStatistics();
			throw new PoolFullException(bytes, pool.inUseBytes() + pool.reservedBytes(), arenas.pool.limitBytes());
		}
	}

	public boolean wasNotAdmitted() {
		return this.notAdmitted;
	}

}
