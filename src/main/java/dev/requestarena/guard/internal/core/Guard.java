package dev.requestarena.guard.internal.core;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import dev.requestarena.web.internal.arena.HeapWatch;
import dev.requestarena.web.internal.arena.Housekeeper;
import dev.requestarena.web.internal.budget.RequestBudget;

/** The heap guard of one application. Thread-safe. */
public final class Guard implements AutoCloseable {

	private static final Log logger = LogFactory.getLog("dev.requestarena.guard.HeapGuard");

	/** A driver fills a few megabytes in this time. */
	private static final long QUERY_WATCH_MILLIS = 20;

	final Judge judge;

	private final Heap heap = new JvmHeap();

	private final Set<Account> accounts = ConcurrentHashMap.newKeySet();

	private final List<GuardListener> listeners = new CopyOnWriteArrayList<>();

	private final AtomicLong stops = new AtomicLong();

	private final Housekeeper watchdog = new Housekeeper();

	/**
	 * Creates the guard.
	 * @param threshold a share of the heap, or null for the one that suits the collector
	 */
	public Guard(@Nullable Double threshold) {
		Collector collector = this.heap.collector();
		this.judge = new Judge(this.heap,
				Levels.of(this.heap.max(), collector, (threshold != null) ? threshold : collector.threshold),
				this.accounts);
		this.watchdog.every(QUERY_WATCH_MILLIS, () -> {
			this.accounts.forEach(Account::watchQueries);
			this.judge.tidy();
		});
		logger.info("The heap guard stops a request when " + this.judge.levels.threshold() + " of " + this.heap.max()
				+ " bytes are in use after a collection");
	}

	public HeapWatch watch(RequestBudget request) {
		Account account = new Account(request, this);
		this.accounts.add(account);
		return account;
	}

	public void addListener(GuardListener listener) {
		this.listeners.add(listener);
	}

	void stopped(Account account, Verdict verdict, Activity activity) {
		this.stops.incrementAndGet();
		RequestBudget request = account.budget;
		logger.warn("Stopped a request to " + request.method() + " " + request.route() + " while it was "
				+ activity.description + ". It had taken " + verdict.takenBytes() + " bytes, "
				+ (verdict.alone() ? "as the only large request" : "the most of several large requests")
				+ ", and the heap was coming to " + verdict.heapBytes() + " bytes against a threshold of "
				+ verdict.thresholdBytes());
		tell((listener) -> listener.stopped(request.method(), request.route(), verdict, activity));
	}

	void ended(Account account) {
		this.accounts.remove(account);
		this.judge.ended(account);
		tell((listener) -> listener.ended(account.budget.method(), account.budget.route(), account.takings.total()));
	}

	private void tell(Consumer<GuardListener> event) {
		for (GuardListener listener : this.listeners) {
			try {
				event.accept(listener);
			}
			catch (RuntimeException ex) {
				logger.warn("A listener of the heap guard failed", ex);
			}
		}
	}

	public Statistics statistics() {
		return new Statistics(this.heap.settled(), this.judge.threshold(), this.heap.max(), this.stops.get(),
				this.judge.forcedCollections());
	}

	@Override
	public void close() {
		this.watchdog.close();
	}

	/**
	 * The guard at one moment.
	 *
	 * @param afterCollectionBytes the heap that has outlived a collection
	 * @param thresholdBytes the level at which the guard acts, which the application's
	 * own data may have raised
	 * @param maxBytes the size of the heap
	 * @param stops requests stopped so far
	 * @param collections collections that the guard has started
	 */
	public record Statistics(long afterCollectionBytes, long thresholdBytes, long maxBytes, long stops,
			long collections) {
	}

}
