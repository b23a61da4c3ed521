package dev.requestarena.guard.internal.core;

import java.util.function.IntConsumer;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;

import jakarta.servlet.http.Part;
import org.jspecify.annotations.Nullable;

import dev.requestarena.memory.LimitException;
import dev.requestarena.web.internal.arena.HeapWatch;
import dev.requestarena.web.internal.budget.RequestBudget;

/** One request under guard: its threads, its takings and whether it is stopped. */
final class Account extends Suspect implements HeapWatch {

	/** Less output than this, such as a heartbeat, is no sign of streaming. */
	private static final int STRETCH_OUTPUT_BYTES = 8 << 10;

	/** It fits any server's buffer, so that a longer reply can still be replaced. */
	private static final int SHORT_REPLY_BYTES = 4 << 10;

	final RequestBudget budget;

	private final Guard guard;

	private final List<Span> spans = new ArrayList<>(1);

	private long ofClosedSpans;

	private long judgedAt;

	/**
	 * The furthest that any one stream has got, and how much of that the takings know.
	 */
	private long furthest;

	private long furthestTold;

	private long expected;

	/** Like the response, it is for one thread at a time. */
	private int output;

	private long sent;

	/** The length of the reply so far, wherever it has got to. */
	private long replied;

	private volatile boolean thrown;

	Account(RequestBudget budget, Guard guard) {
		this.budget = budget;
		this.guard = guard;
	}

	@Override
	public Runnable enter() {
		Span current = Span.current();
		if (current != null && equals(current.account)) {
			return () -> {
			};
		}
		Span span = new Span(this);
		synchronized (this) {
			this.spans.add(span);
		}
		return span::close;
	}

	synchronized void closed(Span span, long allocated) {
		this.spans.remove(span);
		this.ofClosedSpans += allocated;
	}

	@Override
	synchronized void refresh() {
		long total = this.ofClosedSpans;
		for (Span span : this.spans) {
			total += span.allocated();
		}
		this.takings.allocated(total);
	}

	/** A checkpoint, on any thread. */
	void pass(Activity activity, long units) {
		Span span = Span.current();
		if (span != null && equals(span.account)) {
			span.pass(activity, units);
		}
		else {
			throwIfStopped(activity);
		}
	}

	/**
	 * Notes a stream's progress. One body may pass through several, so only the furthest
	 * counts.
	 */
	synchronized void reached(long position, long expected) {
		this.furthest = Math.max(this.furthest, position);
		this.expected += expected;
	}

	void look(Activity activity) {
		if (isDue(activity)) {
			this.guard.judge.look(this, true);
		}
	}

	/**
	 * A checkpoint just after the place where a filter allocates a body's whole length.
	 */
	void passAfterBuffer(long length) {
		pass(Activity.BODY, length / Activity.BODY.weight);
		if (this.takings.taken() >= this.guard.judge.levels.small()) {
			this.guard.judge.lookAfterBuffer(this);
			throwIfStopped(Activity.BODY);
		}
	}

	/** Tells whether the request has grown enough for the heap to be looked at again. */
	private synchronized boolean isDue(Activity activity) {
		refresh();
		if (activity.gathers) {
			this.takings.gathered(this.furthest - this.furthestTold, this.expected);
			// A buffer fills without allocating, and then doubles.
			this.judgedAt -= this.furthest - this.furthestTold + this.expected;
			this.furthestTold = this.furthest;
			this.expected = 0;
		}
		Levels levels = this.guard.judge.levels;
		long total = this.takings.total();
		if (total - this.judgedAt < levels.step() || Math.max(total, this.takings.size()) < levels.small()) {
			return false;
		}
		this.judgedAt = total;
		return true;
	}

	/** Stands in for a checkpoint during a query whose driver offers none. */
	void watchQueries() {
		List<Runnable> queries = queries();
		if (!queries.isEmpty()) {
			if (isDue(Activity.RESULT)) {
				this.guard.judge.look(this, false);
			}
			if (this.verdict != null) {
				queries.forEach(Runnable::run);
			}
		}
	}

	private synchronized List<Runnable> queries() {
		List<Runnable> queries = new ArrayList<>(0);
		for (Span span : this.spans) {
			Runnable query = span.query;
			if (query != null) {
				queries.add(query);
			}
		}
		return queries;
	}

	/**
	 * A request that has not heard of its stop may finish a short reply. Its work is
	 * done, and may have been committed.
	 */
	void throwIfStopped(Activity activity) {
		Verdict stop = this.verdict;
		if (stop != null && (this.thrown || activity != Activity.OUTPUT || this.replied > SHORT_REPLY_BYTES)) {
			if (isFirstThrow()) {
				this.guard.stopped(this, stop, activity);
			}
			throw stop.refusal();
		}
	}

	private synchronized boolean isFirstThrow() {
		boolean first = !this.thrown;
		this.thrown = true;
		return first;
	}

	@Override
	public Intake intake(long length, boolean form) {
		Intake intake = new StreamIntake(this, Activity.BODY, form);
		return (length >= this.guard.judge.levels.small())
				? new LongBodyIntake(intake, length, this, this.guard.judge.pauses) : intake;
	}

	@Override
	public InputStream watched(InputStream body) {
		return new CheckedInput(body, intake(-1, false));
	}

	@Override
	public Part watched(Part part) {
		return new CheckedPart(part, this);
	}

	@Override
	public void writing(int bytes) {
		this.sent += bytes;
		this.replied = Math.max(this.replied, this.sent);
		this.output += Math.min(bytes, STRETCH_OUTPUT_BYTES);
		if (this.output >= STRETCH_OUTPUT_BYTES) {
			this.output = 0;
			startAfresh();
		}
		pass(Activity.OUTPUT, bytes);
	}

	/** Returns the checkpoint for writes that a filter may be keeping on the heap. */
	IntConsumer keptOutput() {
		StreamIntake intake = new StreamIntake(this, Activity.OUTPUT, false);
		return (bytes) -> {
			this.replied += bytes;
			intake.took(null, 0, bytes);
		};
	}

	private synchronized void startAfresh() {
		refresh();
		this.takings.endStretch();
		this.furthestTold = this.furthest;
	}

	@Override
	public @Nullable LimitException stop() {
		Verdict stop = this.verdict;
		return (stop != null && this.thrown) ? stop.refusal() : null;
	}

	@Override
	public void answered() {
		startAfresh();
		this.verdict = null;
	}

	@Override
	public void end() {
		refresh();
		this.guard.ended(this);
	}

}
