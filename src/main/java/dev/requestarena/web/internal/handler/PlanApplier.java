package dev.requestarena.web.internal.handler;

import dev.requestarena.web.internal.budget.BodyLimits;
import java.io.InputStream;
import java.util.function.LongToDoubleFunction;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;
import org.springframework.web.util.WebUtils;

import dev.requestarena.web.ArenaSettings;
import dev.requestarena.web.ArenaUsage;
import dev.requestarena.web.internal.admission.Admission;
import dev.requestarena.web.internal.arena.HeldArena;
import dev.requestarena.web.internal.budget.BodyProgress;
import dev.requestarena.web.internal.budget.BodyRatio;

/**
 * Applies a handler's plan to its request: when Spring has chosen one, or before the
 * first allocation if that comes sooner. Only {@link #run()} is for any thread; the rest
 * is for the thread of the current dispatch.
 */
public final class PlanApplier implements Runnable {

	private final HeldArena arena;

	private final HandlerForecast forecast;

	private final HeapTurn heap;

	private final Thread firstThread = Thread.currentThread();

	/** The request, while it is in its first dispatch and its handler is unknown. */
	private @Nullable HttpServletRequest unmatched;

	private HandlerPlan plan = HandlerPlan.PLAIN;

	public PlanApplier(HeldArena arena, HandlerForecast forecast, HttpServletRequest request) {
		this.arena = arena;
		this.forecast = forecast;
		this.heap = new HeapTurn(arena);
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
				this.arena.budget.label(match.route());
				apply(match.plan(), request, false);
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
				this.arena.budget.label((route != null) ? route : ArenaUsage.UNKNOWN_ROUTE);
				if (plan.limitBytes() == HandlerPlan.NO_LIMIT_DECLARED) {
					this.arena.budget.limit.setLimitBytes(this.arena.arenas.settings.limitBytes());
				}
				apply(plan, request, true);
			}
			case FORWARD, ASYNC -> apply(plan, request, true);
			case INCLUDE, ERROR -> shareIfWanted(plan);
		}
	}

	/**
	 * Only a handler that has been chosen has its body received: a filter may yet refuse
	 * the request.
	 */
	private void apply(HandlerPlan plan, HttpServletRequest request, boolean chosen) {
		this.plan = plan;
		if (plan.limitBytes() != HandlerPlan.NO_LIMIT_DECLARED) {
			this.arena.budget.limit.setLimitBytes(plan.limitBytes());
		}
		shareIfWanted(plan);
		capBody(plan, request);
		// A body that the library binds brings the turn with it, unless there is none.
		boolean turn = chosen && this.heap.isDue(plan)
				&& (plan.body() != HandlerPlan.BodyReader.LIBRARY || this.arena.admission.upload.length() == 0);
		if (turn) {
			this.heap.receive(plan, request);
		}
		if (plan.reserves()
				&& (plan.body() != HandlerPlan.BodyReader.LIBRARY || this.arena.admission.upload.isFinished())) {
			reserveAsDeclared(request, chosen && !this.heap.hasTakenBody());
		}
		if (turn) {
			takeHeap(0, request);
		}
	}

	/**
	 * Waits for the heap that the handler declares, together with that of its body. Any
	 * reservation comes first.
	 */
	public void takeHeap(long estimatedBytes, HttpServletRequest request) {
		this.heap.take(this.plan, estimatedBytes, request);
	}

	/**
	 * Waits for the reservation that the handler declares, if it does, and tells whether
	 * it does.
	 */
	public boolean reserveAsDeclared(HttpServletRequest request) {
		if (this.plan.reserves()) {
			reserveAsDeclared(request, false);
		}
		return this.plan.reserves();
	}

	private void reserveAsDeclared(HttpServletRequest request, boolean receiving) {
		HandlerPlan declared = this.plan;
		ArenaSettings.Admission settings = this.arena.arenas.settings.admission();
		double expansion = HandlerPlan.isEncoded(request) ? settings.compressionRatio() : 1;
		reserve((length) -> declared.reservation(length, expansion, settings), request,
				() -> receiving ? unreadBody(request) : null);
	}

	/**
	 * The server could not find a form's fields in a body that had been taken from it.
	 */
	private @Nullable InputStream unreadBody(HttpServletRequest request) {
		UnreadBody body = WebUtils.getNativeRequest(request, UnreadBody.class);
		return (body != null && (this.plan.body() == HandlerPlan.BodyReader.HANDLER || !HandlerPlan.isForm(request)))
				? body.fromServer() : null;
	}

	private void capBody(HandlerPlan plan, HttpServletRequest request) {
		BodyProgress upload = this.arena.admission.upload;
		upload.capAt((plan.maxBodyBytes() != HandlerPlan.NO_LIMIT_DECLARED) ? plan.maxBodyBytes()
				: (request.getDispatcherType() == DispatcherType.REQUEST) ? this.arena.arenas.bodyLimits.maxBodyBytes()
						: upload.maxBytes());
	}

	/**
	 * Finds out how long the body may be, for whoever reads it before Spring has chosen
	 * the handler.
	 */
	public void beforeReading() {
		HttpServletRequest request = this.unmatched;
		if (request != null
				&& (this.forecast.anyCapsBodies() || this.arena.admission.upload.isCapped() || mayBeStopped())) {
			HandlerForecast.Match match = this.forecast.find(request);
			if (match != null) {
				this.arena.budget.label(match.route());
			}
			capBody((match != null) ? match.plan() : HandlerPlan.PLAIN, request);
		}
	}

	/** The heap guard's log should name the route even of a body that a filter reads. */
	private boolean mayBeStopped() {
		long length = this.arena.admission.upload.length();
		return this.arena.watch != null && (length < 0 || length > BodyLimits.SMALL_BYTES);
	}

	/** Returns what learns the cost of binding this handler's bodies. */
	public BodyRatio bodyRatio() {
		return this.plan.equals(HandlerPlan.PLAIN) ? new BodyRatio() : this.plan.bodyRatio();
	}

	/**
	 * Waits for room to bind a body in the arena.
	 * @param received its exact length, or -1 if some of it is still to come
	 */
	public void reserveForBinding(BodyRatio ratio, long received, HttpServletRequest request) {
		ArenaSettings.Admission settings = this.arena.arenas.settings.admission();
		BodyProgress upload = this.arena.admission.upload;
		long longest = (upload.length() < 0 && upload.isCapped()) ? upload.maxBytes() : upload.length();
		double length = (received >= 0) ? (double) received
				: (double) longest * (HandlerPlan.isEncoded(request) ? settings.compressionRatio() : 1);
		double bytes = (length >= 0) ? ratio.reservationFor(length) : (double) settings.unknownLengthBytes();
		reserve((_) -> bytes, request, () -> null);
	}

	/** It is never more than the request may use, nor more than could ever be granted. */
	private void reserve(LongToDoubleFunction bytes, HttpServletRequest request,
			Supplier<@Nullable InputStream> unread) {
		Admission admission = this.arena.admission;
		if (admission.hasAsked()) {
			return;
		}
		long held = this.arena.budget.heldBytes();
		long most = Math.min(this.arena.budget.limit.limitBytes() - held,
				this.arena.arenas.settings.admission().capacityBytes());
		LongUnaryOperator demand = (length) -> Math.max(Math.min((long) Math.ceil(bytes.applyAsDouble(length)), most),
				0);
		this.arena.activate();
		if (this.heap.isHeld() || (held > 0 && request.getDispatcherType() != DispatcherType.REQUEST)) {
			// Those who are ahead in the queue may be waiting for what it holds.
			admission.reserveIfFree(demand);
		}
		else {
			admission.reserve(demand, unread);
		}
	}

	private void shareIfWanted(HandlerPlan plan) {
		if (plan.shared()) {
			this.arena.share();
		}
	}

	public boolean wasNotAdmitted() {
		return this.arena.admission.wasTurnedAway();
	}

}
