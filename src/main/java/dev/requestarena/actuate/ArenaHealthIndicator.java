package dev.requestarena.actuate;

import java.util.Optional;

import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;

import dev.requestarena.memory.ChunkPool;
import dev.requestarena.web.ArenaMonitor;
import dev.requestarena.web.HeapStatistics;

/**
 * Shows memory pressure in its details, and is always up: a full pool refuses requests
 * cleanly, and a restart would only lose the rest. Any thread may use it, and it lives as
 * long as the application.
 */
public final class ArenaHealthIndicator implements HealthIndicator {

	private final ChunkPool pool;

	private final ArenaMonitor monitor;

	private final int pressurePercent;

	/**
	 * Creates the indicator.
	 * @param pressurePercent the share of the total limit from which pressure is high
	 */
	public ArenaHealthIndicator(ChunkPool pool, ArenaMonitor monitor, int pressurePercent) {
		this.pool = pool;
		this.monitor = monitor;
		this.pressurePercent = pressurePercent;
	}

	@Override
	public Health health() {
		long percent = (long) (100 * PoolReport.of(this.pool.poolStatistics()).shareOf(this.pool.limitBytes()));
		int queued = this.monitor.admission().queue().size();
		Optional<HeapStatistics> heap = this.monitor.heap();
		long heapPercent = heap.map((now) -> 100 * now.usedBytes() / now.limitBytes()).orElse(0L);
		int heapQueued = heap.map(HeapStatistics::queued).orElse(0);
		Health.Builder health = Health.up()
			.withDetail("pressure",
					(Math.max(percent, heapPercent) >= this.pressurePercent || queued + heapQueued > 0) ? "high"
							: "normal")
			.withDetail("usedPercent", percent)
			.withDetail("queued", queued);
		return (heap.isPresent()
				? health.withDetail("heapUsedPercent", heapPercent).withDetail("heapQueued", heapQueued) : health)
			.build();
	}

}
