package dev.requestarena.web.internal.handler;

import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

import dev.requestarena.web.ArenaSettings;
import dev.requestarena.web.internal.budget.BodyRatio;

/**
 * What a handler wants of its arena.
 *
 * @param limitBytes its own limit, or {@link #NO_LIMIT_DECLARED}
 * @param shared whether other threads will use the arena
 * @param reserveBytes the fixed part of its reservation
 * @param reservePerBodyByte the part that grows with the body
 * @param maxBodyBytes the longest body that it takes
 * @param bodyRatio what learns its reservation, if it declares none and its body will
 * pass through the arena
 */
public record HandlerPlan(long limitBytes, boolean shared, long reserveBytes, double reservePerBodyByte,
		long maxBodyBytes, @Nullable BodyRatio bodyRatio) {

	static final long NO_LIMIT_DECLARED = -1;

	static final HandlerPlan PLAIN = new HandlerPlan(NO_LIMIT_DECLARED, false, 0, 0, NO_LIMIT_DECLARED, null);

	boolean reserves() {
		return this.reserveBytes > 0 || this.reservePerBodyByte > 0;
	}

	/** Never more than the request may use, nor more than could ever be granted. */
	long reservation(HttpServletRequest request, long limit, ArenaSettings.Admission settings) {
		double bytes = this.reserveBytes;
		long length = bodyLength(request);
		if (length > 0) {
			bytes += length * this.reservePerBodyByte * (isEncoded(request) ? settings.compressionRatio() : 1);
		}
		else if (length < 0 && this.reservePerBodyByte > 0) {
			bytes = Math.max(bytes, (double) settings.unknownLengthBytes());
		}
		return Math.min((long) Math.ceil(bytes), Math.min(limit, settings.capacityBytes()));
	}

	/**
	 * Does the same for a body that passes through the arena, of a length that is known
	 * or negative.
	 */
	static long reservation(BodyRatio ratio, double length, long limit, ArenaSettings.Admission settings) {
		double bytes = (length >= 0) ? ratio.reservationFor(length) : settings.unknownLengthBytes();
		return Math.min((long) Math.ceil(bytes), Math.min(limit, settings.capacityBytes()));
	}

	/** Returns the length of the body, or -1 if there may be one of unknown length. */
	static long bodyLength(HttpServletRequest request) {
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

}
