package dev.requestarena.actuate.internal;

import java.util.Locale;

import dev.requestarena.guard.internal.core.Activity;
import dev.requestarena.guard.internal.core.Verdict;

/** A kind of stop by the heap guard: its refusal, and what the request was doing. */
record Stop(int status, Activity activity) {

	static final int ALONE = 413;

	static final int ONE_OF_SEVERAL = 503;

	static Stop of(Verdict verdict, Activity activity) {
		return new Stop(verdict.alone() ? ALONE : ONE_OF_SEVERAL, activity);
	}

	String activityName() {
		return this.activity.name().toLowerCase(Locale.ROOT);
	}

}
