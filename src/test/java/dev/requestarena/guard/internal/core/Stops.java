package dev.requestarena.guard.internal.core;

/** Stops a request as the judge would, with no need to fill the heap. */
public final class Stops {

	private Stops() {
	}

	public static void now() {
		of(true).run();
	}

	/** Returns what stops this thread's request from any thread. */
	public static Runnable of(boolean alone) {
		Account account = Span.current().account;
		return () -> account.verdict = new Verdict(1000, 2000, 1500, alone);
	}

}
