package dev.requestarena.web.internal.budget;

import dev.requestarena.memory.LimitException;
import dev.requestarena.memory.OverLimitException;
import dev.requestarena.memory.PoolFullException;

/**
 * The cause of a refusal that one of the {@link BodyLimits} or the heap guard made. Its
 * message is for the client, and holds only numbers and fixed text.
 */
public final class BodyRefusal extends RuntimeException {

	private BodyRefusal(String detail) {
		super(detail, null, false, false);
	}

	public static LimitException tooLong(long bytes, long limit) {
		return explain(new OverLimitException(bytes, 0, limit), "The body is longer than the limit of " + limit
				+ " bytes, so a retry will not help. Send less data, "
				+ "or ask the operator to raise the limit (arena.request.max-body-size, or the handler's own).");
	}

	public static LimitException elementTooLarge(long bytes, long limit) {
		return explain(new OverLimitException(bytes, 0, limit),
				"One element of the body, or the part that lies outside its large collections, is longer than the limit of "
						+ limit
						+ " bytes, so a retry will not help. Send smaller elements, or ask the operator to raise arena.request.max-element-size.");
	}

	public static LimitException neverFitsHeap(long bytes, long limit) {
		return explain(new OverLimitException(bytes, 0, limit), "This request would take about " + bytes
				+ " bytes of heap, and the limit for all requests together is " + limit
				+ " bytes, so a retry will not help. Send less data, or ask the operator to raise arena.heap.limit.");
	}

	public static LimitException heapIsTaken(long bytes, long used, long limit) {
		return explain(new PoolFullException(bytes, used, limit),
				"This request needs about " + bytes + " bytes of heap, and others are ahead of it for the limit of "
						+ limit
						+ " bytes. Retry shortly; if it keeps happening, ask the operator to raise arena.heap.limit.");
	}

	public static LimitException stopped(long taken, long heap, long threshold, boolean alone) {
		String cause = "This request was stopped after it had taken " + taken + " bytes of heap, ";
		return alone
				? explain(new OverLimitException(taken, heap, threshold),
						cause + "as it was about to exhaust the server's by itself, so a retry will not help. "
								+ "Send or request less data, or ask the operator for a larger heap.")
				: explain(new PoolFullException(taken, heap, threshold),
						cause + "as it and other large requests were about to exhaust the server's. "
								+ "Retry shortly; if it keeps happening, send or request less data.");
	}

	private static LimitException explain(LimitException refusal, String detail) {
		refusal.initCause(new BodyRefusal(detail));
		return refusal;
	}

}
