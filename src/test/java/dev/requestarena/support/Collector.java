package dev.requestarena.support;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;

import dev.requestarena.memory.internal.reclaim.Reclaimer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** Runs the garbage collector until something has happened. */
public final class Collector {

	private Collector() {
	}

	public static void collectUntil(Runnable assertion) {
		await().pollInSameThread()
			.pollDelay(Duration.ZERO)
			.pollInterval(Duration.ofMillis(20))
			.atMost(Duration.ofSeconds(30))
			.untilAsserted(() -> {
				System.gc();
				assertion.run();
			});
	}

	/** Returns once all that is unreachable now has been reclaimed. */
	public static void collect() {
		for (int round = 0; round < 2; round++) {
			AtomicBoolean reclaimed = new AtomicBoolean();
			Reclaimer.watch(new Object(), () -> reclaimed.set(true));
			collectUntil(() -> assertThat(reclaimed).isTrue());
		}
	}

}
