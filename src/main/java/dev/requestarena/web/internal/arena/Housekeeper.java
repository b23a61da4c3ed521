package dev.requestarena.web.internal.arena;

import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** The one thread that does whatever is due by the clock. */
public final class Housekeeper implements AutoCloseable {

	private static final Log logger = LogFactory.getLog(Housekeeper.class);

	private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor(
			Thread.ofPlatform().name("arena-housekeeper").daemon().inheritInheritableThreadLocals(false).factory());

	public void every(long millis, Runnable chore) {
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

	@Override
	public void close() {
		this.clock.shutdownNow();
	}

}
