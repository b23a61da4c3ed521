package dev.requestarena.web.internal.handler;

import jakarta.servlet.http.HttpServletRequest;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.util.StringUtils;

import dev.requestarena.web.ArenaSettings;
import dev.requestarena.web.internal.budget.BodyRatio;

/**
 * What a handler wants of its arena.
 *
 * @param limitBytes its own limit, or {@link #NO_LIMIT_DECLARED}
 * @param shared whether other threads will use the arena
 * @param reserveBytes the fixed part of its reservation
 * @param reservePerBodyByte the part that grows with the body
 * @param heap what it needs of the heap
 * @param maxBodyBytes the longest body that it takes
 * @param body who reads the body
 * @param bodyRatio what learns the cost of binding its body in the arena
 */
public record HandlerPlan(long limitBytes, boolean shared, long reserveBytes, double reservePerBodyByte, HeapNeed heap,
		long maxBodyBytes, BodyReader body, BodyRatio bodyRatio) {

	static final long NO_LIMIT_DECLARED = -1;

	static final HandlerPlan PLAIN = new HandlerPlan(NO_LIMIT_DECLARED, false, 0, 0, HeapNeed.NONE, NO_LIMIT_DECLARED,
			BodyReader.UNKNOWN, new BodyRatio());

	boolean reserves() {
		return this.reserveBytes > 0 || this.reservePerBodyByte > 0;
	}

	/** Returns the reservation that it declares for a body of a length, or of -1. */
	double reservation(long length, double expansion, ArenaSettings.Admission settings) {
		if (length < 0 && this.reservePerBodyByte > 0) {
			return (double) Math.max(this.reserveBytes, settings.unknownLengthBytes());
		}
		return (double) this.reserveBytes + (double) Math.max(length, 0) * this.reservePerBodyByte * expansion;
	}

	/** Returns the length of the body, or -1 if there may be one of unknown length. */
	public static long bodyLength(HttpServletRequest request) {
		long length = request.getContentLengthLong();
		if (length >= 0 || request.getHeader(HttpHeaders.TRANSFER_ENCODING) != null) {
			return length;
		}
		// From HTTP/2 on, no header announces a body, and the method is the best hint.
		boolean bodiless = request.getProtocol().startsWith("HTTP/1") || "GET".equals(request.getMethod())
				|| "HEAD".equals(request.getMethod());
		return bodiless ? 0 : -1;
	}

	static boolean isEncoded(HttpServletRequest request) {
		String encoding = request.getHeader(HttpHeaders.CONTENT_ENCODING);
		return encoding != null && !encoding.isBlank() && !"identity".equalsIgnoreCase(encoding.strip());
	}

	public static boolean isForm(HttpServletRequest request) {
		String type = request.getContentType();
		return StringUtils.startsWithIgnoreCase(type, MediaType.APPLICATION_FORM_URLENCODED_VALUE)
				|| StringUtils.startsWithIgnoreCase(type, "multipart/");
	}

	/** Who reads a handler's body. */
	enum BodyReader {

		/** The library, which binds it in the arena or under the heap limit. */
		LIBRARY,

		/** The handler, which takes a stream or a reader. */
		HANDLER,

		/** Anyone, even the server, which reads a form for itself. */
		UNKNOWN

	}

}
