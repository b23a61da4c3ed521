package dev.requestarena.guard.internal.core;

import java.io.InputStream;
import java.util.function.IntConsumer;

import org.jspecify.annotations.Nullable;

/**
 * The checkpoints of the request that the calling thread works for. Each may wait, and
 * throws a {@code LimitException} if the request is stopped. With no such request, or
 * with the guard off, they do nothing.
 */
public final class Checkpoints {

	private Checkpoints() {
	}

	public static void check() {
		pass(Activity.OWN_CHECK, 1);
	}

	public static void validating() {
		pass(Activity.VALIDATION, 1);
	}

	/** A checkpoint after so many bytes or events. */
	public static void pass(Activity activity, long units) {
		Span span = Span.current();
		if (span != null) {
			span.pass(activity, units);
		}
	}

	/** Throws if the request is stopped already, but neither waits nor decides. */
	public static void throwIfStopped(Activity activity) {
		Span span = Span.current();
		if (span != null) {
			span.account.throwIfStopped(activity);
		}
	}

	/** Tells whether the request is stopped, though it may not have heard yet. */
	public static boolean isStopped() {
		Span span = Span.current();
		return span != null && span.account.verdict != null;
	}

	/** Tells whether a checkpoint has thrown, and the refusal is still to be sent. */
	public static boolean hasThrown() {
		Span span = Span.current();
		return span != null && span.account.stop() != null;
	}

	/** Returns another service's reply, with a checkpoint at each read. */
	public static InputStream reply(InputStream body) {
		Span span = Span.current();
		return (span != null) ? new CheckedInput(body, new StreamIntake(span.account, Activity.REPLY, false)) : body;
	}

	/** Returns the checkpoint for writes that a filter may be keeping on the heap. */
	public static @Nullable IntConsumer output() {
		Span span = Span.current();
		return (span != null) ? span.account.keptOutput() : null;
	}

	/**
	 * Says that this thread is in a query, or with null that it no longer is.
	 * @param breakOff run on another thread if the request is stopped meanwhile
	 * @return what was said before
	 */
	public static @Nullable Runnable inQuery(@Nullable Runnable breakOff) {
		Span span = Span.current();
		if (span == null) {
			return null;
		}
		Runnable before = span.query;
		span.query = breakOff;
		return before;
	}

	/** The checkpoint at a driver's socket, which holds only during a query. */
	public static void received(int bytes) {
		Span span = Span.current();
		if (span != null && span.query != null) {
			span.pass(Activity.RESULT, bytes);
		}
	}

}
