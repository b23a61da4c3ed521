package dev.requestarena.web;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

import dev.requestarena.memory.ChunkPool;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * What the arenas of all requests have in common, and the one thread that does whatever
 * is due by the clock. Thread-safe; it lives as long as the application.
 */
final class RequestArenas implements ArenaMonitor, AutoCloseable {

	private static final Log logger = LogFactory.getLog(RequestArenas.class);

	/** Deadlines here are seconds long, so a tenth of one is precise enough. */
	private static final long TICK_MILLIS = 100;

	/** A chunk then outstays the idle timeout by a quarter at most. */
	private static final int TRIMS_PER_TIMEOUT = 8;

	final ArenaSettings settings;

	final ChunkPool pool;

	final Ledger ledger;

	final AdmissionQueue admission;

	private final Set<Binding> pinned = ConcurrentHashMap.newKeySet();

	private final Map<ArenaLease, Long> deadlines = new ConcurrentHashMap<>();

	private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor(
			Thread.ofPlatform().name("arena-housekeeper").daemon().inheritInheritableThreadLocals(false).factory());

	RequestArenas(ChunkPool pool, ArenaSettings settings, Supplier<List<ArenaListener>> listeners) {
		this.pool = pool;
		this.settings = settings;
		this.ledger = new Ledger(listeners);
		this.admission = new AdmissionQueue(settings.admission());
		every(TICK_MILLIS, this::sweep);
		every(Math.max(TICK_MILLIS, settings.idleTimeout().toMillis() / TRIMS_PER_TIMEOUT),
				() -> pool.trimIdleFor(settings.idleTimeout()));
	}

	private void every(long millis, Runnable chore) {
		var _ = this.clock.scheduleWithFixedDelay(() -> {
			try {
				chore.run();
			}
			catch (RuntimeException | Error ex) {
				// Even a passing OutOfMemoryError would otherwise end the chore for good.
				logger.error("Arena housekeeping failed", ex);
			}
		}, millis, millis, TimeUnit.MILLISECONDS);
	}

	private void sweep() {
		long now = System.nanoTime();
		this.deadlines.forEach((lease, deadline) -> {
			if (now - deadline >= 0) {
				giveUp(lease);
			}
		});
		for (Binding binding : this.ledger.live()) {
			Runnable watchdog = binding.watchdog;
			if (watchdog != null) {
				watchdog.run();
			}
		}
		this.pinned.removeIf(Binding::tryRelease);
		this.admission.sweep();
	}

	Binding open(String method) {
		return new Binding(new Account(method, this.pool, this.settings), this);
	}

	/**
	 * Holds an arena for something that may never come.
	 * @return what ends the hold before its time is up
	 */
	Runnable holdFor(Binding binding, Duration time) {
		ArenaLease lease = ArenaLease.tryAcquire(binding);
		if (lease == null) {
			return () -> {
			};
		}
		this.deadlines.put(lease, System.nanoTime() + TimeUnit.NANOSECONDS.convert(time));
		return () -> giveUp(lease);
	}

	private void giveUp(ArenaLease lease) {
		this.deadlines.remove(lease);
		lease.close();
	}

	void releaseLater(Binding binding) {
		this.pinned.add(binding);
	}

	@Override
	public RequestStatistics statistics() {
		return this.ledger.statistics();
	}

	@Override
	public List<ArenaUsage> liveRequests(int max) {
		return this.ledger.largest(max);
	}

	@Override
	public AdmissionStatistics admission() {
		return this.admission.statistics();
	}

	/**
	 * Frees what outlasted the server's shutdown. An arena that is confined to a thread
	 * that still runs is left for that thread to release.
	 */
	@Override
	public void close() {
		this.clock.shutdownNow();
		for (Binding binding : this.ledger.live()) {
			if (!binding.tryRelease()) {
				logger.warn("A request to " + binding.account.route + " is still using its arena at shutdown");
			}
		}
	}

}
