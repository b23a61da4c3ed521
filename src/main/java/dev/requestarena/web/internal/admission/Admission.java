package dev.requestarena.web.internal.admission;

import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;

import dev.requestarena.container.internal.core.Contents;
import dev.requestarena.memory.LimitException;
import dev.requestarena.memory.PoolFullException;
import dev.requestarena.memory.internal.reuse.ArenaInternals;
import dev.requestarena.web.ArenaUsage;
import dev.requestarena.web.internal.budget.BodyProgress;
import dev.requestarena.web.internal.budget.RequestBudget;
import dev.requestarena.web.internal.spool.Spool;

/**
 * One request's way to its memory, and all that it has been granted. The thread of the
 * current dispatch takes it through its {@link State}s; the queues change what is granted
 * under their locks; and any thread may read it, or {@linkplain #end() end} it.
 */
public final class Admission {

	public final RequestBudget budget;

	public final BodyProgress upload;

	private final Gates gates;

	private volatile State state = State.RUNNING;

	/** The reservation that is awaited or granted; zero again if it is lost. */
	volatile long reservedBytes;

	/** The share of the heap limit that it has. */
	long heapBytes;

	/**
	 * Works out the reservation from the body's length, or -1. Nothing until one is asked
	 * for.
	 */
	private volatile @Nullable LongUnaryOperator demand;

	private volatile boolean turnedAway;

	/** The body that the library is to bind. */
	private volatile @Nullable Spool spool;

	/**
	 * What came while the request waited. After a forward, it can feed the other spool.
	 */

	private volatile Spool.@Nullable Contents receivedAhead;

	private volatile @Nullable Runnable whenBound;

	public Admission(RequestBudget budget, BodyProgress upload, Gates gates) {
		this.budget = budget;
		this.upload = upload;
		this.gates = gates;
		ArenaInternals.get().whenShort(budget.reservation, (bytes) -> gates.shortage().await(this, bytes));
	}

	/**
	 * Receives a body whole, if there is room, while the request holds nothing else for
	 * it.
	 * @param most how much is worth keeping
	 */
	public Spool receive(InputStream body, long most) throws IOException {
		closeSpool();
		Spool received = this.gates.spools().open(body, most);
		this.spool = received;
		closeSpoolsIfDone();
		advance(State.RECEIVING);
		try {
			received.receiveAll();
			return received;
		}
		finally {
			advance(State.RUNNING);
		}
	}

	/** Receives a body for the handler to read, and returns how much was taken. */
	public long receiveAhead(InputStream body, long most) {
		Spool ahead = openAhead(body, most);
		advance(State.RECEIVING);
		try {
			ahead.receiveAll();
			return ahead.length();
		}
		catch (IOException ex) {
			throw brokenBody(ex);
		}
		finally {
			advance(State.RUNNING);
		}
	}

	private Spool openAhead(InputStream body, long most) {
		Spool ahead = this.gates.spools().open(body, most);
		this.receivedAhead = ahead.open();
		closeSpoolsIfDone();
		return ahead;
	}

	private void closeSpoolsIfDone() {
		if (this.state == State.DONE) {
			closeSpool();
			dropReceivedAhead();
		}
	}

	/** Tells whether a reservation has been asked for. A request has one at most. */
	public boolean hasAsked() {
		return this.demand != null;
	}

	/** Takes a reservation only if it is free, and goes on either way. */
	public void reserveIfFree(LongUnaryOperator demand) {
		this.demand = demand;
		this.gates.reservations().tryAdmit(this);
	}

	/**
	 * Waits for a reservation.
	 * @param unread opens the body, if it is to be received meanwhile for the handler to
	 * read
	 * @throws PoolFullException if it is not granted
	 */
	public void reserve(LongUnaryOperator demand, Supplier<@Nullable InputStream> unread) {
		this.demand = demand;
		if (wantedBytes() == 0 || this.gates.reservations().tryAdmit(this)) {
			return;
		}
		advance(State.WAITING);
		try {
			this.turnedAway = !await(this.upload.isFinished() ? null : unread.get());
		}
		catch (IOException ex) {
			throw brokenBody(ex);
		}
		finally {
			advance(State.RUNNING);
		}
		if (this.turnedAway) {
			throw this.gates.reservations().refusal(wantedBytes());
		}
	}

	/**
	 * A stream that nobody reads would block the others on its HTTP/2 connection. One
	 * whose client stalls loses its place, and takes a new one once it has all come.
	 */
	private boolean await(@Nullable InputStream body) throws IOException {
		if (body != null) {
			Spool ahead = openAhead(body, 2 * this.budget.limit.limitBytes());
			WaitingLine.Outcome outcome = this.gates.reservations().admit(this, ahead);
			if (outcome != WaitingLine.Outcome.STALLED) {
				return outcome == WaitingLine.Outcome.GRANTED;
			}
			advance(State.RECEIVING);
			ahead.receiveAll();
			advance(State.WAITING);
		}
		return this.gates.reservations().admit(this, null) == WaitingLine.Outcome.GRANTED;
	}

	static RuntimeException brokenBody(IOException cause) {
		return new ResponseStatusException(HttpStatus.BAD_REQUEST, "The body did not arrive whole", cause);
	}

	/**
	 * Returns the part of the body that was received while the request waited, until it
	 * has been read.
	 */
	public Spool.@Nullable Contents receivedAhead() {
		Spool.Contents ahead = this.receivedAhead;
		if (ahead != null && ahead.available() == 0) {
			dropReceivedAhead();
			return null;
		}
		return ahead;
	}

	/** Gives up what was received while the request waited, read or not. */
	public void dropReceivedAhead() {
		Spool.Contents ahead = this.receivedAhead;
		this.receivedAhead = null;
		if (ahead != null) {
			ahead.spool().close();
		}
	}

	long wantedBytes() {
		return Objects.requireNonNull(this.demand).applyAsLong(this.upload.length());
	}

	/**
	 * Waits for a share of the heap limit.
	 * @throws LimitException if it cannot be had
	 */
	public void takeHeap(long bytes) {
		advance(State.WAITING);
		try {
			this.gates.heap().take(this, bytes);
		}
		finally {
			advance(State.RUNNING);
		}
	}

	public void giveBackHeap(long bytes) {
		this.gates.heap().giveBack(this, bytes);
	}

	/** Gives up what has not been spent of the reservation. */
	public void giveBackUnspent() {
		this.gates.reservations().shrink(this, 0);
	}

	/** Says what to do once the body has been bound. */
	public void whenBound(Runnable action) {
		this.whenBound = action;
	}

	public void bound() {
		Runnable action = this.whenBound;
		this.whenBound = null;
		closeSpool();
		if (action != null) {
			action.run();
		}
	}

	private void closeSpool() {
		Spool last = this.spool;
		if (last != null) {
			last.close();
		}
	}

	/** Gives back all that was granted. The request's memory has gone back already. */
	public void end() {
		advance(State.DONE);
		closeSpoolsIfDone();
		giveBackHeap(Long.MAX_VALUE);
		this.gates.reservations().leave(this);
		this.gates.shortage().released();
	}

	private synchronized void advance(State next) {
		this.state = (this.state == State.DONE) ? State.DONE : next;
	}

	/**
	 * Tells whether the request can be expected to give its memory back without being
	 * granted more.
	 */
	public boolean isRunning() {
		return this.state == State.RUNNING;
	}

	public boolean wasTurnedAway() {
		return this.turnedAway;
	}

	public long reservedBytes() {
		return this.reservedBytes;
	}

	public ArenaUsage usage() {
		return this.budget.usage(this.budget.usedBytes(), this.budget.heldBytes(), this.reservedBytes);
	}

	/** In this order. A request that asks for nothing is running from its start. */
	private enum State {

		/** Its body is coming in, and it has no reservation and no place in a queue. */
		RECEIVING,

		/** It is in a queue. */
		WAITING,

		RUNNING,

		DONE

	}

}
