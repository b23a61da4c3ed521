package dev.requestarena.web.internal.arena;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.Supplier;

import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import dev.requestarena.memory.LimitException;
import dev.requestarena.memory.OverLimitException;
import dev.requestarena.web.ArenaListener;
import dev.requestarena.web.ArenaRefusal;
import dev.requestarena.web.ArenaUsage;
import dev.requestarena.web.RequestStatistics;

/** Counts the requests that use memory, and tells the listeners. Thread-safe. */
final class UsageLedger {

	private static final Log logger = LogFactory.getLog(UsageLedger.class);

	private final Set<HeldArena> live = ConcurrentHashMap.newKeySet();

	private final LongAdder completed = new LongAdder();

	private final LongAdder overLimit = new LongAdder();

	private final LongAdder poolFull = new LongAdder();

	private final Supplier<List<ArenaListener>> listeners;

	UsageLedger(Supplier<List<ArenaListener>> listeners) {
		this.listeners = listeners;
	}

	void opened(HeldArena arena) {
		this.live.add(arena);
	}

	/** Removes the request last, so whoever sees none active sees every other effect. */
	void released(HeldArena arena, ArenaUsage usage) {
		try {
			this.completed.increment();
			tell((listener) -> listener.released(usage));
		}
		finally {
			this.live.remove(arena);
		}
	}

	void refused(LimitException cause, ArenaUsage usage) {
		boolean ownLimit = cause instanceof OverLimitException;
		(ownLimit ? this.overLimit : this.poolFull).increment();
		ArenaRefusal refusal = new ArenaRefusal(ownLimit ? ArenaRefusal.Kind.OVER_LIMIT : ArenaRefusal.Kind.POOL_FULL,
				cause.requestedBytes(), usage);
		tell((listener) -> listener.refused(refusal));
	}

	private void tell(Consumer<ArenaListener> event) {
		for (ArenaListener listener : this.listeners.get()) {
			try {
				event.accept(listener);
			}
			catch (RuntimeException ex) {
				logger.warn("Arena listener " + listener.getClass().getName() + " failed", ex);
			}
		}
	}

	Collection<HeldArena> live() {
		return this.live;
	}

	RequestStatistics statistics() {
		long active = 0;
		long usedBytes = 0;
		for (HeldArena arena : this.live) {
			active++;
			usedBytes += arena.budget.usedBytes();
		}
		return new RequestStatistics(active, this.completed.sum(), usedBytes, this.overLimit.sum(),
				this.poolFull.sum());
	}

	List<ArenaUsage> largest(int max) {
		return this.live.stream()
			.map((arena) -> arena.admission.usage())
			.sorted(Comparator.comparingLong(ArenaUsage::heldBytes).reversed())
			.limit(max)
			.toList();
	}

}
