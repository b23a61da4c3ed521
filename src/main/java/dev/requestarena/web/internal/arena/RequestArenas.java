package dev.requestarena.web.internal.arena;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import dev.requestarena.memory.ChunkPool;
import dev.requestarena.memory.MemoryResource;
import dev.requestarena.memory.ResourceStatistics;
import dev.requestarena.web.AdmissionStatistics;
import dev.requestarena.web.ArenaListener;
import dev.requestarena.web.ArenaMonitor;
import dev.requestarena.web.ArenaSettings;
import dev.requestarena.web.ArenaUsage;
import dev.requestarena.web.HeapStatistics;
import dev.requestarena.web.RequestStatistics;
import dev.requestarena.web.internal.admission.AdmissionQueue;
import dev.requestarena.web.internal.admission.HeapQueue;
import dev.requestarena.web.internal.budget.BodyLimits;
import dev.requestarena.web.internal.budget.BodyRatio;
import dev.requestarena.web.internal.budget.RequestBudget;

/**
 * What the arenas of all requests have in common, and their chores. Thread-safe; it lives
 * as long as the application.
 */
public final class RequestArenas implements ArenaMonitor, AutoCloseable {

	private static final Log logger = LogFactory.getLog(RequestArenas.class);

	/** Deadlines here are seconds long, so a tenth of one is precise enough. */
	private static final long TICK_MILLIS = 100;

	/** A chunk then outstays the idle timeout by a quarter at most. */
	private static final int TRIMS_PER_TIMEOUT = 8;

	public final ArenaSettings settings;

	public final ChunkPool pool;

	final UsageLedger ledger;

	public final AdmissionQueue admission;

	public final HeapQueue heap;

	public final BodyLimits bodyLimits;

	/** Only routes of handlers get here, so there are few. */
	final Map<String, BodyRatio> ratios = new ConcurrentHashMap<>();

	private final Set<HeldArena> pinned = ConcurrentHashMap.newKeySet();

	private final Map<ArenaHold, Long> deadlines = new ConcurrentHashMap<>();

	private final Housekeeper housekeeper = new Housekeeper();

	private final OutsideRequests outside;

	/** The 503s that a collection has been tried for. Only the housekeeper uses it. */
	private long refusalsSeen;

	public RequestArenas(ChunkPool pool, ArenaSettings settings, BodyLimits bodyLimits,
			Supplier<List<ArenaListener>> listeners) {
		this.pool = pool;
		this.settings = settings;
		this.ledger = new UsageLedger(listeners);
		Semaphore places = new Semaphore(settings.admission().maxQueued());
		this.admission = new AdmissionQueue(settings.admission(), places);
		this.heap = new HeapQueue(bodyLimits.heapBytes(), settings.admission().maxWait(), places);
		this.bodyLimits = bodyLimits;
		this.outside = new OutsideRequests(pool);
		this.housekeeper.every(TICK_MILLIS, this::sweep);
		this.housekeeper.every(Math.max(TICK_MILLIS, settings.idleTimeout().toMillis() / TRIMS_PER_TIMEOUT),
				() -> pool.trimIdleFor(settings.idleTimeout()));
	}

	private void sweep() {
		long now = System.nanoTime();
		this.deadlines.forEach((hold, deadline) -> {
			if (now - deadline >= 0) {
				giveUp(hold);
			}
		});
		for (HeldArena arena : this.ledger.live()) {
			Runnable watchdog = arena.watchdog;
			if (watchdog != null) {
				watchdog.run();
			}
		}
		this.pinned.removeIf(HeldArena::tryRelease);
		long refusals = this.ledger.refusedPoolFull();
		if ((refusals != this.refusalsSeen || this.admission.hasWaiters()) && this.outside.collect()) {
			this.refusalsSeen = refusals;
		}
		this.admission.sweep();
	}

	/** Returns the resource for threads that work for no request. */
	public MemoryResource outsideResource() {
		return this.outside;
	}

	public HeldArena open(String method) {
		return new HeldArena(new RequestBudget(method, this.pool, this.settings), this);
	}

	/**
	 * Holds an arena for something that may never come.
	 * @return what ends the hold before its time is up
	 */
	public Runnable holdFor(HeldArena arena, Duration time) {
		ArenaHold hold = ArenaHold.tryAcquire(arena);
		if (hold == null) {
			return () -> {
			};
		}
		this.deadlines.put(hold, System.nanoTime() + TimeUnit.NANOSECONDS.convert(time));
		return () -> giveUp(hold);
	}

	private void giveUp(ArenaHold hold) {
		this.deadlines.remove(hold);
		hold.close();
	}

	void releaseLater(HeldArena arena) {
		this.pinned.add(arena);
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
	public ResourceStatistics outsideRequests() {
		return this.outside.statistics();
	}

	@Override
	public Optional<HeapStatistics> heap() {
		return this.heap.statistics();
	}

	@Override
	public Map<String, Double> bytesPerBodyByte() {
		Map<String, Double> learned = new HashMap<>();
		this.ratios.forEach((route, ratio) -> learned.put(route, ratio.learned()));
		learned.values().removeIf((ratio) -> ratio.isNaN());
		return learned;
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
		this.housekeeper.close();
		for (HeldArena arena : this.ledger.live()) {
			if (!arena.tryRelease()) {
				logger.warn("A request to " + arena.budget.route + " is still using its arena at shutdown");
			}
		}
	}

}
