package dev.requestarena.web.internal.arena;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;

import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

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
import dev.requestarena.web.SpoolStatistics;
import dev.requestarena.web.internal.admission.Admission;
import dev.requestarena.web.internal.admission.Gates;
import dev.requestarena.web.internal.admission.HeapQueue;
import dev.requestarena.web.internal.budget.BodyLimits;
import dev.requestarena.web.internal.budget.BodyProgress;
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

	private final Gates gates;

	public final BodyLimits bodyLimits;

	/** Only routes of handlers get here, so there are few. */
	private final Map<String, BodyRatio> ratios = new ConcurrentHashMap<>();

	private final Set<HeldArena> pinned = ConcurrentHashMap.newKeySet();

	private final Map<ArenaHold, Long> deadlines = new ConcurrentHashMap<>();

	private final Housekeeper housekeeper = new Housekeeper();

	private final OutsideRequests outside;

	private volatile @Nullable Function<RequestBudget, HeapWatch> guard;

	public RequestArenas(ChunkPool pool, ArenaSettings settings, BodyLimits bodyLimits,
			Supplier<List<ArenaListener>> listeners) {
		this.pool = pool;
		this.settings = settings;
		this.ledger = new UsageLedger(listeners);

		this.bodyLimits = bodyLimits;
		this.outside = new OutsideRequests(pool);
		this.gates = Gates.of(pool, settings.admission(), bodyLimits,
				() -> this.ledger.live().stream().map((arena) -> arena.admission), this.outside::collect);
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
		this.gates.reservations().sweep();
	}

	/** Returns the resource for threads that work for no request. */
	public MemoryResource outsideResource() {
		return this.outside;
	}

	/** Opens the arena of a request whose body has a length, or -1. */
	public HeldArena open(String method, long bodyLength) {
		return new HeldArena(new Admission(new RequestBudget(method, this.pool, this.settings),
				new BodyProgress(bodyLength, this.bodyLimits.maxBodyBytes()), this.gates), this);
	}

	/** Puts each request from now on under the heap guard. */
	public void guardWith(Function<RequestBudget, HeapWatch> guard) {
		this.guard = guard;
	}

	@Nullable HeapWatch watch(RequestBudget request) {
		Function<RequestBudget, HeapWatch> current = this.guard;
		return (current != null) ? current.apply(request) : null;
	}

	public HeapQueue heapQueue() {
		return this.gates.heap();
	}

	public boolean limitsHeap() {
		return this.gates.heap().isLimited();
	}

	/** Shows what binding the bodies of a request's route has been found to need. */
	public void publish(RequestBudget budget, BodyRatio ratio) {
		this.ratios.put(budget.method() + " " + budget.route(), ratio);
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
		return this.gates.heap().statistics();
	}

	@Override
	public SpoolStatistics spool() {
		return this.gates.spools().statistics();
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
		return this.gates.reservations().statistics();
	}

	/**
	 * Frees what outlasted the server's shutdown. An arena that is confined to a thread
	 * that still runs is left for that thread to release.
	 */
	@Override
	public void close() {
		this.housekeeper.close();
		this.gates.spools().close();
		for (HeldArena arena : this.ledger.live()) {
			if (!arena.tryRelease()) {
				logger.warn("A request to " + arena.budget.route() + " is still using its arena at shutdown");
			}
		}
	}

}
