package dev.requestarena.web.internal.handler;

import java.io.InputStream;
import java.util.stream.Stream;

import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;
import org.springframework.web.multipart.MultipartRequest;
import org.springframework.web.util.WebUtils;

import dev.requestarena.web.internal.arena.HeldArena;
import dev.requestarena.web.internal.budget.BodyProgress;

/**
 * One request's turn within the heap limit. The body is received first, so that its
 * length is exact and a slow client holds no heap. For the thread of the current
 * dispatch.
 */
final class HeapTurn {

	private final HeldArena arena;

	/** The last plan whose need was met, which an asynchronous dispatch meets again. */
	private @Nullable HandlerPlan served;

	private boolean held;

	private boolean bodyTaken;

	/** How much of the body has been seen, for when the server tells no length. */
	private long seen;

	private boolean seenWhole;

	HeapTurn(HeldArena arena) {
		this.arena = arena;
	}

	boolean isDue(HandlerPlan plan) {
		return plan.heap().isDeclared() && !plan.equals(this.served);
	}

	boolean isHeld() {
		return this.held;
	}

	/**
	 * Tells whether the body has been taken from the server, as far as there was room.
	 */
	boolean hasTakenBody() {
		return this.bodyTaken;
	}

	/** Receives a body that the library does not bind, unless it is known not to fit. */
	void receive(HandlerPlan plan, HttpServletRequest request) {
		BodyProgress upload = this.arena.admission.upload;
		long longest = plan.heap().longestBody(limit());
		if (upload.length() > longest) {
			// This refuses it.
			take(plan, 0, request);
		}
		if (upload.isFinished() || this.bodyTaken || this.arena.admission.receivedAhead() != null
				|| (plan.body() != HandlerPlan.BodyReader.HANDLER && receiveForm(request))) {
			return;
		}
		UnreadBody unread = WebUtils.getNativeRequest(request, UnreadBody.class);
		InputStream body = (unread != null) ? unread.fromServer() : null;
		if (body != null) {
			this.bodyTaken = true;
			this.arena.activate();
			this.seen = this.arena.admission.receiveAhead(body, longest);
		}
	}

	/**
	 * Has the server read a form that it would parse anyway, and tells whether this is
	 * one.
	 */
	private boolean receiveForm(HttpServletRequest request) {
		if (StringUtils.startsWithIgnoreCase(request.getContentType(), "multipart/")) {
			MultipartRequest parts = WebUtils.getNativeRequest(request, MultipartRequest.class);
			if (parts != null) {
				parts.getMultiFileMap();
			}
			return parts != null;
		}
		if (!HandlerPlan.isForm(request) || !"POST".equals(request.getMethod())) {
			return false;
		}
		this.seen = request.getParameterMap()
			.entrySet()
			.stream()
			.mapToLong((field) -> Stream.of(field.getValue())
				.mapToLong((value) -> field.getKey().length() + value.length() + 2L)
				.sum())
			.sum();
		this.seenWhole = true;
		return true;
	}

	/**
	 * Waits for what the handler declares and its body is estimated at. They are one
	 * share, as a request that holds heap may not wait for more.
	 */
	void take(HandlerPlan plan, long estimated, HttpServletRequest request) {
		long bytes = estimated;
		if (isDue(plan)) {
			bytes = declared(plan.heap(), estimated, request);
			this.served = plan;
		}
		if (bytes > 0) {
			this.arena.activate();
			this.arena.admission.takeHeap(bytes);
			this.held = true;
		}
	}

	/** Only what is certain can be too much. A guess takes the whole limit at most. */
	private long declared(HeapNeed need, long estimated, HttpServletRequest request) {
		BodyProgress upload = this.arena.admission.upload;
		long length = Math.max(upload.length(), this.seen);
		double likely = (double) ((upload.length() >= 0 || this.seenWhole) ? length : upload.maxBytes())
				* (HandlerPlan.isEncoded(request) ? this.arena.arenas.settings.admission().compressionRatio() : 1);
		double certain = (double) need.bytesFor((double) length) + (double) estimated;
		return (long) Math.max(certain,
				Math.min((double) need.bytesFor(likely) + (double) estimated, (double) limit()));
	}

	private long limit() {
		return this.arena.arenas.heapQueue().limitBytes();
	}

}
