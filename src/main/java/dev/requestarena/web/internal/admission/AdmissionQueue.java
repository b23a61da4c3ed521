package dev.requestarena.web.internal.admission;

import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

import org.jspecify.annotations.Nullable;

import dev.requestarena.memory.ChunkPoolStatistics;
import dev.requestarena.memory.ChunkReservation;
import dev.requestarena.memory.PoolFullException;
import dev.requestarena.web.AdmissionStatistics;
import dev.requestarena.web.ArenaSettings;
import dev.requestarena.web.internal.spool.Spool;

/** Grants reservations of native memory, in order of arrival. Thread-safe. */
public final class AdmissionQueue {

	private final ArenaSettings.Admission settings;

	private final WaitingLine line;

	private final Holdings holdings;

	private final Shortage shortage;

	/** The requests that have a reservation, and when each got it. */
	private final Map<Admission, Long> granted = new HashMap<>();

	private long lapsed;

	AdmissionQueue(ArenaSettings.Admission settings, Semaphore places, Holdings holdings, Shortage shortage) {
		this.settings = settings;
		this.line = new WaitingLine(settings.maxWait(), places);
		this.holdings = holdings;
		this.shortage = shortage;
	}

	/** Grants a reservation only if that takes no waiting and jumps no queue. */
	boolean tryAdmit(Admission request) {
		this.line.lock.lock();
		try {
			return this.line.tryPass(() -> grant(request));
		}
		finally {
			this.line.lock.unlock();
		}
	}

	/**
	 * Waits for a reservation, and meanwhile receives the request's body if there is a
	 * spool for it.
	 */
	WaitingLine.Outcome admit(Admission request, @Nullable Spool body) {
		this.line.lock.lock();
		try {
			request.reservedBytes = request.wantedBytes();
			return this.line.pass(request, () -> grant(request), () -> body != null && receive(body),
					this.holdings.collect());
		}
		finally {
			request.reservedBytes = this.granted.containsKey(request) ? request.reservedBytes : 0;
			this.line.lock.unlock();
		}
	}

	private static boolean receive(Spool body) {
		try {
			return body.receive();
		}
		catch (IOException ex) {
			throw Admission.brokenBody(ex);
		}
	}

	/**
	 * Requests that are running go first. A reservation that could not be met even if
	 * none were is cut to what could.
	 */
	private boolean grant(Admission request) {
		long wanted = request.wantedBytes();
		return !this.shortage.hasWaiters() && (grant(request, wanted)
				|| grant(request, Math.clamp(this.settings.capacityBytes() - this.holdings.lastingBytes(), 0, wanted)));
	}

	private boolean grant(Admission request, long bytes) {
		if (bytes > this.settings.capacityBytes() - grantedBytes() || !request.budget.reservation.tryReserve(bytes)) {
			return false;
		}
		request.reservedBytes = bytes;
		this.granted.put(request, System.nanoTime());
		return true;
	}

	/** A request that has outgrown its reservation counts for what it holds. */
	private long grantedBytes() {
		long bytes = 0;
		for (Admission request : this.granted.keySet()) {
			bytes += Math.max(request.reservedBytes, request.budget.heldBytes());
		}
		return bytes;
	}

	PoolFullException refusal(long bytes) {
		ChunkPoolStatistics pool = this.holdings.pool().poolStatistics();
		return new PoolFullException(bytes, pool.inUseBytes() + pool.reservedBytes(),
				this.holdings.pool().limitBytes());
	}

	/** Cuts a reservation to a size, or to what has been spent of it. */
	void shrink(Admission request, long bytes) {
		this.line.lock.lock();
		try {
			if (this.granted.containsKey(request) && bytes < request.reservedBytes) {
				ChunkReservation reservation = request.budget.reservation;
				long spent = Math.max(request.reservedBytes - reservation.remainingBytes(), 0);
				reservation.cancel();
				request.reservedBytes = (bytes > spent && reservation.tryReserve(bytes - spent)) ? bytes : spent;
				this.line.wakeFirst();
			}
		}
		finally {
			this.line.lock.unlock();
		}
	}

	/** Called for every request whose memory has gone back, admitted or not. */
	void leave(Admission request) {
		request.budget.reservation.cancel();
		if (!request.hasAsked() && !this.line.hasWaiters()) {
			return;
		}
		this.line.lock.lock();
		try {
			this.granted.remove(request);
			this.line.wakeFirst();
		}
		finally {
			this.line.lock.unlock();
		}
	}

	/**
	 * Takes back what slow uploads have only promised to fill, and must be called ten
	 * times a second. It also wakes the first in line, as memory can come free without
	 * any request ending.
	 */
	public void sweep() {
		this.line.lock.lock();
		try {
			for (Admission request : this.line.waiters()) {
				if (request.upload.isStalled(this.settings.uploadTimeout())) {
					this.line.remove(request);
					this.lapsed++;
				}
			}
			List.copyOf(this.granted.keySet()).forEach(this::review);
			this.line.wakeFirst();
		}
		finally {
			this.line.lock.unlock();
		}
	}

	private void review(Admission request) {
		if (request.upload.isFinished()) {
			// Its length may have been unknown.
			shrink(request, request.wantedBytes());
			return;
		}
		Duration timeout = this.settings.uploadTimeout();
		boolean inTheWay = request.upload.isStalled(timeout) && (this.line.hasWaiters() || this.shortage.hasWaiters());
		if (inTheWay || System.nanoTime() - Objects.requireNonNull(this.granted.get(request)) > TimeUnit.NANOSECONDS
			.convert(timeout)) {
			request.budget.reservation.cancel();
			request.reservedBytes = 0;
			this.granted.remove(request);
			this.lapsed++;
		}
	}

	public AdmissionStatistics statistics() {
		this.line.lock.lock();
		try {
			return new AdmissionStatistics(this.settings.capacityBytes(), grantedBytes(), this.settings.maxQueued(),
					this.line.waiters().stream().map(Admission::usage).toList(), this.line.admitted, this.line.timedOut,
					this.line.turnedAway, this.lapsed);
		}
		finally {
			this.line.lock.unlock();
		}
	}

}
