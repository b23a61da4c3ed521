package dev.requestarena.guard.internal.core;

import org.jspecify.annotations.Nullable;

/** A request as the {@link Judge} sees it. */
abstract class Suspect {

	final Takings takings = new Takings();

	/** Set by the judge, and thrown by the request at its next checkpoint. */
	volatile @Nullable Verdict verdict;

	/** The application's own data, apart from anything that this request has kept. */
	long baseline;

	/** Brings the takings up to date. Any thread may call it. */
	abstract void refresh();

}
