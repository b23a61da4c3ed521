package dev.requestarena.web.internal.admission;

import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import java.util.stream.Stream;

import dev.requestarena.memory.ChunkPool;
import dev.requestarena.web.ArenaSettings;
import dev.requestarena.web.internal.budget.BodyLimits;
import dev.requestarena.web.internal.spool.Spools;

/**
 * What every request's {@link Admission} passes through.
 *
 * @param spools where bodies are received
 * @param reservations the queue for native memory
 * @param heap the queue for the heap limit
 * @param shortage where a running request waits when the total has run out
 */
public record Gates(Spools spools, AdmissionQueue reservations, HeapQueue heap, Shortage shortage) {

	/**
	 * Makes them all.
	 * @param live the requests that may hold memory
	 * @param collect frees memory that was dropped outside requests, if that may be much
	 */
	public static Gates of(ChunkPool pool, ArenaSettings.Admission settings, BodyLimits limits,
			Supplier<Stream<Admission>> live, Runnable collect) {
		Semaphore places = new Semaphore(settings.maxQueued());
		Spools spools = new Spools(pool, pool.limitBytes() - settings.capacityBytes(), limits);
		Holdings holdings = new Holdings(pool, spools, live, collect);
		Shortage shortage = new Shortage(holdings, settings.maxWait(), places);
		return new Gates(spools, new AdmissionQueue(settings, places, holdings, shortage),
				new HeapQueue(limits.heapBytes(), settings.maxWait(), places), shortage);
	}

}
