package dev.requestarena.web;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.Arrays;

import org.junit.jupiter.api.Test;

import dev.requestarena.support.RunningApplication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

/** What stalled uploads behind error replies may cost. */
class UploadDrainTest {

	private static final long UPLOAD = 100 * Scenarios.MB;

	@Test
	void onVirtualThreadsAQuarterOfTheConnectionsAreDrained() throws IOException {
		try (var app = Scenarios
			.application("spring.threads.virtual.enabled=true", "server.tomcat.max-connections=8",
					"arena.drain.timeout=60s")
			.start(); RawClient first = stall(app); RawClient second = stall(app); RawClient third = stall(app)) {
			assertThatIOException().as("left to Tomcat's own limit").isThrownBy(() -> third.body(UPLOAD));
			for (RawClient drained : new RawClient[] { first, second }) {
				assertThat(drained.body(UPLOAD).isClosedByServer()).isTrue();
			}
			try (RawClient later = stall(app)) {
				assertThat(later.body(UPLOAD).isClosedByServer()).isTrue();
			}
		}
	}

	@Test
	void aSilentClientSeldomWakesItsThread() throws IOException {
		try (var app = Scenarios.application("arena.drain.timeout=2s").start()) {
			long before = waits();
			try (RawClient client = stall(app)) {
				assertThat(client.isClosedByServer()).isTrue();
			}
			assertThat(waits() - before).isBetween(1L, 100L);
		}
	}

	/** This reply's last chunk comes only once the upload's fate is settled. */
	private static RawClient stall(RunningApplication app) throws IOException {
		RawClient client = new RawClient(app.port()).head("POST /end/status", "Content-Length: " + UPLOAD);
		assertThat(client.reply().status()).isEqualTo(422);
		return client;
	}

	private static long waits() {
		return Arrays.stream(ManagementFactory.getThreadMXBean().dumpAllThreads(false, false, 0))
			.filter((thread) -> thread.getThreadName().matches("http-nio-.*-exec-\\d+"))
			.mapToLong(ThreadInfo::getWaitedCount)
			.sum();
	}

}
