package dev.requestarena.web;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.Supplier;

import dev.requestarena.memory.LimitException;
import dev.requestarena.memory.OverLimitException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Counts the requests that use memory, and tells the listeners. Thread-safe. */
final class Ledger {

	private static final Log logger = LogFactory.getLog(Ledger.class);

	private final Set<Binding> live = ConcurrentHashMap.newKeySet();

	private final LongAdder completed = new LongAdder();

	private final LongAdder overLimit = new LongAdder();

	private final LongAdder poolFull = new LongAdder();

	private final Supplier<List<ArenaListener>> listeners;

	Ledger(Supplier<List<ArenaListener>> listeners) {
		this.listeners = listeners;
	}

	void opened(Binding binding) {
		this.live.add(binding);
	}

	/** Removes the request last, so whoever sees none active sees every other effect. */
	void released(Binding binding, ArenaUsage usage) {
		try {
			this.completed.increment();
			tell((listener) -> listener.released(usage));
		}
		finally {
			this.live.remove(binding);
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

	Collection<Binding> live() {
		return this.live;
	}

	RequestStatistics statistics() {
		long active = 0;
		long usedBytes = 0;
		for (Binding binding : this.live) {
			active++;
			usedBytes += binding.account.usedBytes();
		}
		return new RequestStatistics(active, this.completed.sum(), usedBytes, this.overLimit.sum(),
				this.poolFull.sum());
	}

	List<ArenaUsage> largest(int max) {
		return this.live.stream()
			.map((binding) -> binding.account.usage())
			.sorted(Comparator.comparingLong(ArenaUsage::heldBytes).reversed())
			.limit(max)
			.toList();
	}

}
