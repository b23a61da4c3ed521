package dev.requestarena.web;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;

import dev.requestarena.memory.ChunkPool;
import dev.requestarena.support.RunningApplication;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import static org.assertj.core.api.Assertions.assertThat;

class AdmissionTest extends ScenarioTests {

	@RegisterExtension
	static RunningApplication app = Scenarios.application("server.tomcat.threads.max=8",
			"server.tomcat.threads.min-spare=2", "arena.admission.max-wait=60s", "arena.admission.upload-timeout=1s",
			"arena.admission.unknown-length-reservation=30MB");

	@Override
	RunningApplication app() {
		return app;
	}

	@Test
	void requestsAreAdmittedInOrderAndHoldNothingWhileTheyWait() {
		var first = hold("/reserve/40", "first");
		var second = queue("/reserve/40?gate=second", "Filter-Bytes", "100");
		var small = queue("/reserve/1?gate=small");
		assertThat(this.monitor.admission().queue()).extracting(ArenaUsage::route)
			.containsExactly("/reserve/40", "/reserve/1");
		assertThat(app.bean(ChunkPool.class).poolStatistics().inUseBytes()).isZero();
		this.probe.open("first");
		this.probe.awaitNote("second reached");
		this.probe.open("second");
		this.probe.open("small");
		assertThat(List.of(first, second, small)).allMatch((reply) -> reply.join().body().equals("intact"));
	}

	@Test
	void fullQueueTurnsRequestsAwayAndLeavesThreadsAndMemoryForOthers() {
		long turnedAway = this.monitor.admission().turnedAway();
		List<CompletableFuture<HttpResponse<String>>> replies = new ArrayList<>(List.of(hold("/reserve/all", "first")));
		for (int i = 0; i < 4; i++) {
			replies.add(queue("/reserve/40"));
		}
		for (int i = 0; i < 10; i++) {
			assertThat(get("/reserve/40").statusCode()).isEqualTo(503);
		}
		assertThat(this.monitor.admission().turnedAway()).isEqualTo(turnedAway + 10);
		assertThat(get("/take/" + 6 * MB).body()).isEqualTo("intact");
		this.probe.open("first");
		assertThat(replies).allMatch((reply) -> reply.join().body().equals("intact"));
	}

	@Test
	void reservedMemoryCannotBeTakenByOthers() {
		var reserved = hold("/reserve/40?bytes=" + 40 * MB, "reserved");
		assertThat(get("/large/" + 30 * MB).statusCode()).isEqualTo(503);
		this.probe.open("reserved");
		assertThat(reserved.join().body()).isEqualTo("intact");
	}

	@Test
	void waiterIsAdmittedWhenARequestWithNoReservationEnds() {
		var holder = hold("/large/" + 30 * MB, "holder");
		var waiter = queue("/reserve/40");
		this.probe.open("holder");
		assertThat(List.of(holder, waiter)).allMatch((reply) -> reply.join().body().equals("intact"));
	}

	@Test
	void requestThatHoldsMemoryNeverWaits() {
		var first = hold("/reserve/40", "first");
		assertThat(get("/end/forward-reserving").body()).isEqualTo("intact");
		assertThat(first).isNotDone();
	}

	@Test
	void reservationFollowsTheBody() throws IOException {
		assertThat(reservation(1000, "Content-Length: 1000")).isEqualTo(1024 + 2500);
		assertThat(reservation(1000, "Content-Length: 1000", "Content-Encoding: gzip")).isEqualTo(1024 + 20_000);
		assertThat(reservation(0)).isEqualTo(1024);
		try (RawClient client = new RawClient(app.port())) {
			client.head("POST /reserve/body", "Transfer-Encoding: chunked").text("0\r\n\r\n");
			assertThat(client.reply().body()).isEqualTo(Long.toString(30 * MB));
		}
	}

	@Test
	void forecastHeedsTheParameterConditionsOfAMapping() throws IOException {
		try (RawClient client = new RawClient(app.port())) {
			client.head("POST /reserve/body?a=b", "Filter-Bytes: 20000000", "Content-Length: 0");
			assertThat(client.reply().status()).isEqualTo(200);
			client.head("POST /reserve/body?skip", "Filter-Bytes: 20000000", "Content-Length: 0");
			assertThat(client.reply().status()).isEqualTo(413);
		}
	}

	@Test
	void stalledUploadLosesAReservationThatWasCappedAtItsLimit() throws IOException {
		long lapsed = this.monitor.admission().lapsed();
		var first = hold("/reserve/40", "first");
		try (RawClient stalled = new RawClient(app.port())) {
			stalled.head("POST /reserve/body", "Content-Length: " + Long.MAX_VALUE).body(10);
			Scenarios
				.eventually(() -> assertThat(this.monitor.admission().queue()).extracting(ArenaUsage::reservedBytes)
					.containsExactly(48 * MB));
			var behind = queue("/reserve/40");
			this.probe.open("first");
			assertThat(List.of(first, behind)).allMatch((reply) -> reply.join().body().equals("intact"));
			assertThat(this.monitor.admission().lapsed()).isEqualTo(lapsed + 1);
		}
	}

	@Test
	void tricklingUploadLosesItsReservationWhileAFinishedOneKeepsIts() throws IOException {
		long lapsed = this.monitor.admission().lapsed();
		try (RawClient finished = new RawClient(app.port()); RawClient trickling = new RawClient(app.port())) {
			finished.text("POST /reserve/body HTTP/1.1\r\nHost: a\r\nGate: work\r\nContent-Length: 2\r\n\r\nab");
			this.probe.awaitNote("work reached");
			trickling.head("POST /reserve/body", "Content-Length: 100000");
			int sent = 0;
			for (; this.monitor.admission().lapsed() == lapsed && sent < 3000; sent++) {
				trickling.body(1);
				LockSupport.parkNanos(10_000_000);
			}
			assertThat(this.monitor.admission().grantedBytes()).isEqualTo(1024 + 5);
			assertThat(trickling.body(100_000 - sent).reply().status()).isEqualTo(200);
			this.probe.open("work");
			assertThat(finished.reply().status()).isEqualTo(200);
		}
	}

	private long reservation(long length, String... headers) throws IOException {
		try (RawClient client = new RawClient(app.port())) {
			return Long.parseLong(client.head("POST /reserve/body", headers).body(length).reply().body());
		}
	}

	private CompletableFuture<HttpResponse<String>> queue(String path, String... headers) {
		int place = this.monitor.admission().queue().size() + 1;
		var reply = Scenarios.send(app, path, headers);
		Scenarios.eventually(() -> assertThat(this.monitor.admission().queue()).hasSize(place));
		return reply;
	}

}
