package dev.requestarena.web.internal.refusal;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.web.filter.ServerHttpObservationFilter;

import dev.requestarena.memory.LimitException;
import dev.requestarena.memory.OverLimitException;
import dev.requestarena.web.internal.arena.HeldArena;
import dev.requestarena.web.internal.arena.RequestArenas;
import dev.requestarena.web.internal.arena.ThreadBinding;
import dev.requestarena.web.internal.budget.BodyRefusal;
import dev.requestarena.web.internal.request.RequestLifecycle;

/**
 * The 413 and 503 replies. They hold only numbers and fixed text, so they need no JSON
 * library and look the same from a filter as from a handler.
 */
public final class RefusalReply {

	/** Causes can form a cycle. */
	private static final int MAX_CAUSES = 64;

	private static final String RETRY_AFTER_SECONDS = "1";

	/** These describe the reply that was meant. Others, such as CORS headers, stay. */
	private static final Set<String> STALE_HEADERS = Set.of("content-type", "content-length", "content-encoding",
			"content-disposition", "content-language", "content-location", "content-range", "transfer-encoding", "etag",
			"last-modified", "cache-control", "expires", "location");

	private static final Set<String> METHODS_WITH_BODIES = Set.of("POST", "PUT", "PATCH");

	private RefusalReply() {
	}

	/**
	 * Returns the refusal behind a failure. Once the heap guard has stopped a request,
	 * that is behind any failure, such as that of a rollback which hides the cause.
	 */
	public static @Nullable LimitException find(Throwable failure) {
		Throwable cause = failure;
		for (int depth = 0; cause != null && depth < MAX_CAUSES; depth++, cause = cause.getCause()) {
			if (cause instanceof LimitException refusal) {
				return refusal;
			}
		}
		return stop();
	}

	static @Nullable LimitException stop() {
		HeldArena arena = ThreadBinding.current();
		return (arena != null) ? arena.stop() : null;
	}

	/**
	 * Counts and answers a failure that a refusal caused.
	 * @return false if it has another cause, or the reply cannot be replaced here
	 */
	static boolean answer(Throwable failure, HttpServletRequest request, HttpServletResponse response)
			throws IOException {
		LimitException refusal = find(failure);
		if (refusal == null || request.getDispatcherType() == DispatcherType.INCLUDE) {
			return false;
		}
		RequestLifecycle lifecycle = RequestLifecycle.of(request);
		if (lifecycle != null) {
			lifecycle.arena.refuse(refusal);
		}
		ServerHttpObservationFilter.findObservationContext(request).ifPresent((context) -> context.setError(refusal));
		if (response.isCommitted()) {
			return false;
		}
		if (lifecycle != null && lifecycle.arena.watch != null) {
			lifecycle.arena.watch.answered();
		}
		clear(response);
		write(refusal, detail(refusal, request, lifecycle), response);
		return true;
	}

	private static void clear(HttpServletResponse response) {
		Map<String, List<String>> kept = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
		for (String name : response.getHeaderNames()) {
			if (!STALE_HEADERS.contains(name.toLowerCase(Locale.ROOT))) {
				kept.put(name, List.copyOf(response.getHeaders(name)));
			}
		}
		response.reset();
		kept.forEach((name, values) -> {
			// Some outlive a reset, such as Jetty's date and session cookie.
			values.stream().limit(1).forEach((value) -> response.setHeader(name, value));
			values.stream().skip(1).forEach((value) -> response.addHeader(name, value));
		});
	}

	private static void write(LimitException refusal, String detail, HttpServletResponse response) throws IOException {
		HttpStatus status = HttpStatus.CONTENT_TOO_LARGE;
		if (!(refusal instanceof OverLimitException)) {
			status = HttpStatus.SERVICE_UNAVAILABLE;
			response.setHeader(HttpHeaders.RETRY_AFTER, RETRY_AFTER_SECONDS);
		}
		byte[] body = String
			.format(Locale.ROOT, """
					{"type":"about:blank","title":"%s","status":%d,"detail":"%s",\
					"limitBytes":%d,"usedBytes":%d,"requestedBytes":%d}
					""", status.getReasonPhrase(), status.value(), detail, refusal.limitBytes(), refusal.usedBytes(),
					refusal.requestedBytes())
			.getBytes(StandardCharsets.UTF_8);
		response.setStatus(status.value());
		response.setContentType(MediaType.APPLICATION_PROBLEM_JSON_VALUE);
		response.setContentLength(body.length);
		response.getOutputStream().write(body);
		response.flushBuffer();
	}

	private static String detail(LimitException refusal, HttpServletRequest request,
			@Nullable RequestLifecycle lifecycle) {
		if (refusal.getCause() instanceof BodyRefusal body) {
			return String.valueOf(body.getMessage());
		}
		if (refusal instanceof OverLimitException) {
			return overLimit(refusal.limitBytes(), request, (lifecycle != null) ? lifecycle.arena.arenas : null);
		}
		String cause = (lifecycle != null && lifecycle.fitting.wasNotAdmitted())
				? "This request needs " + refusal.requestedBytes() + " bytes set aside, and others are ahead of it for"
				: "Requests in progress have used up";
		return cause + " the server's total memory limit of " + refusal.limitBytes() + " bytes. Retry shortly; if it "
				+ "keeps happening, ask the operator to raise arena.total-limit.";
	}

	/** A request's limit is cut to the total, and then raising it would not help. */
	private static String overLimit(long limit, HttpServletRequest request, @Nullable RequestArenas arenas) {
		String name = "its limit";
		String remedy = "raise the limit (arena.request.limit, or the handler's own)";
		if (arenas != null && limit == arenas.pool.limitBytes()) {
			name = "the server's total memory limit";
			remedy = arenas.settings.totalLimitDerived()
					? "give the process more memory, lower its heap, or set arena.total-limit"
					: "raise arena.total-limit";
		}
		return "This request needs more memory than " + name + " of " + limit + " bytes, so a retry will not help. "
				+ (sendsBody(request) ? "Send" : "Request") + " less data, or ask the operator to " + remedy + ".";
	}

	private static boolean sendsBody(HttpServletRequest request) {
		long length = request.getContentLengthLong();
		if (length >= 0) {
			return length > 0;
		}
		// From HTTP/2 on, no header need announce a body.
		return request.getProtocol().startsWith("HTTP/1") ? request.getHeader(HttpHeaders.TRANSFER_ENCODING) != null
				: METHODS_WITH_BODIES.contains(request.getMethod());
	}

}
