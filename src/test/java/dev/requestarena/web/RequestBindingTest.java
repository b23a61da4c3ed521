package dev.requestarena.web;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.util.List;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.ChunkPool;
import dev.requestarena.support.RunningApplication;
import io.restassured.response.Response;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

class RequestBindingTest extends ScenarioTests {

	@RegisterExtension
	static RunningApplication app = Scenarios.application();

	@Override
	RunningApplication app() {
		return app;
	}

	@Test
	void argumentDefaultResourceAndPrototypeBeanShareOneConfinedArena() {
		assertThat(get("/describe").body()).isEqualTo("default=true prototype=true confined=true");
		assertThat(get("/describe", "Filter-Bytes", "10").body()).endsWith("confined=true");
	}

	@Test
	void requestScopedBeanGetsTheAllocator() {
		assertThat(get("/scoped").body()).isEqualTo("intact");
	}

	@Test
	void requestThatAllocatesNothingTakesNoChunkAndIsNotCounted() {
		RequestStatistics requests = this.monitor.statistics();
		long chunks = app.bean(ChunkPool.class).statistics().allocations();
		assertThat(get("/nothing").headers().firstValue("Arena-Used-Bytes")).hasValue("0");
		assertThat(this.monitor.statistics()).isEqualTo(requests);
		assertThat(app.bean(ChunkPool.class).statistics().allocations()).isEqualTo(chunks);
	}

	@Test
	void requestIsShownByItsRouteTemplateAndReleasedOnce() {
		long completed = this.monitor.statistics().completed();
		var small = hold("/take/1000?secret=1", "small");
		var large = hold("/large/2000000", "large");
		assertThat(this.monitor.statistics().usedBytes()).isEqualTo(2_001_000);
		assertThat(this.monitor.liveRequests(1)).singleElement()
			.extracting(ArenaUsage::route, ArenaUsage::limitBytes)
			.containsExactly("/large/{bytes}", 60 * MB);
		this.probe.open("large");
		large.join();
		Scenarios.eventually(() -> assertThat(this.monitor.statistics().active()).isOne());
		this.probe.open("small");
		assertThat(small.join().headers().firstValue("Arena-Used-Bytes")).hasValue("1000");
		Scenarios.assertSettles(app);
		assertThat(this.monitor.statistics().completed()).isEqualTo(completed + 2);
		assertThat(this.probe.lastReleased)
			.extracting(ArenaUsage::method, ArenaUsage::route, ArenaUsage::usedBytes, ArenaUsage::heldBytes)
			.containsExactly("GET", "/take/{bytes}", 1000L, 16 * 1024L);
	}

	@Test
	void blocksAndAllocatorDieWithTheRequestEvenInNestedResourcesThatWereNeverClosed() {
		get("/leave");
		Scenarios.assertSettles(app);
		assertThat((List<?>) this.probe.awaitNote("left")).hasSize(3)
			.noneMatch((left) -> ((Probe.Marked) left).block().scope().isAlive());
		PolymorphicAllocator<?> allocator = (PolymorphicAllocator<?>) this.probe.awaitNote("allocator");
		assertThatIllegalStateException().isThrownBy(() -> allocator.allocateBytes(1));
	}

	@Test
	void reusedChunksReadAsZeros() {
		long reused = app.bean(ChunkPool.class).upstreamStatistics().allocations() + 20;
		for (int i = 0; i < 40; i++) {
			assertThat(get("/take/16000").body()).isEqualTo("intact");
		}
		assertThat(app.bean(ChunkPool.class).upstreamStatistics().allocations()).isLessThan(reused);
	}

	@Test
	void smallBlocksCanUseNearlyAllOfTheLimit() {
		assertThat(Long.parseLong(get("/fill").body())).isBetween(8 * MB * 95 / 100, 8 * MB);
	}

	@Test
	void requestOverItsLimitGets413WithTheNumbers() {
		long refused = this.monitor.statistics().refusedOverLimit();
		Response reply = app.given().accept("text/csv").get("/take/9000000");
		assertThat(reply.statusCode()).isEqualTo(413);
		assertThat(reply.contentType()).isEqualTo("application/problem+json");
		assertThat(reply.header("Retry-After")).isNull();
		assertThat(reply.jsonPath().getMap("")).containsEntry("status", 413)
			.containsEntry("limitBytes", 8_388_608)
			.containsEntry("usedBytes", 0)
			.containsEntry("requestedBytes", 9_000_000);
		assertThat(reply.jsonPath().getString("detail")).contains("arena.request.limit");
		assertThat(this.monitor.statistics().refusedOverLimit()).isEqualTo(refused + 1);
		assertThat(this.probe.lastRefusal.kind()).isEqualTo(ArenaRefusal.Kind.OVER_LIMIT);
	}

	@Test
	void requestThatMeetsTheTotalLimitGets503AndSucceedsOnRetry() {
		long refused = this.monitor.statistics().refusedPoolFull();
		var holder = hold("/large/" + 40 * MB, "holder");
		Response reply = app.given().get("/large/" + 30 * MB);
		assertThat(reply.statusCode()).isEqualTo(503);
		assertThat(reply.header("Retry-After")).isEqualTo("1");
		assertThat(reply.jsonPath().getLong("limitBytes")).isEqualTo(64 * MB);
		assertThat(reply.jsonPath().getLong("usedBytes")).isEqualTo(40 * MB);
		assertThat(this.monitor.statistics().refusedPoolFull()).isEqualTo(refused + 1);
		this.probe.open("holder");
		assertThat(holder.join().body()).isEqualTo("intact");
		Scenarios.assertSettles(app);
		assertThat(get("/large/" + 30 * MB).body()).isEqualTo("intact");
	}

	@Test
	void filterThatAllocatesFirstHasTheHandlersLimit() {
		assertThat(get("/large/1", "Filter-Bytes", "20000000").statusCode()).isEqualTo(200);
		assertThat(get("/take/1", "Filter-Bytes", "20000000").statusCode()).isEqualTo(413);
	}

	@Test
	void bodyLabelledAsAFormIsLeftForTheHandler() throws IOException {
		try (RawClient client = new RawClient(app.port())) {
			client.head("POST /count?a=b", "Content-Type: application/x-www-form-urlencoded", "Filter-Bytes: 10",
					"Content-Length: 3000000");
			assertThat(client.body(3_000_000).reply().body()).isEqualTo("3000000");
		}
	}

	@ParameterizedTest
	@CsvSource({ "forward,200,intact", "include,200,intact", "throw,500,error page: intact",
			"error,422,error page: intact" })
	void forwardsIncludesAndErrorPagesSeeTheSameArena(String how, int status, String body) {
		long completed = this.monitor.statistics().completed();
		HttpResponse<String> reply = get("/end/" + how);
		assertThat(reply.statusCode()).isEqualTo(status);
		assertThat(reply.body()).isEqualTo(body);
		Scenarios.assertSettles(app);
		assertThat(this.monitor.statistics().completed()).isEqualTo(completed + 1);
		assertThat(this.probe.lastReleased.route()).isEqualTo("/end/{how}");
	}

	@Test
	void outOfMemoryErrorInAFilterReleasesTheArena() throws IOException {
		long completed = this.monitor.statistics().completed();
		try (RawClient client = new RawClient(app.port())) {
			client.head("GET /nothing", "Filter-Bytes: 10", "Filter-Fatal: yes");
			Scenarios.eventually(() -> assertThat(this.monitor.statistics().completed()).isGreaterThan(completed));
		}
	}

	@Test
	void singletonReachesTheAllocatorThroughAProviderOrALookup() {
		assertThat(get("/lookup").body()).isEqualTo("true");
	}

	@Test
	void hangingUpDuringTheUploadReleasesTheArena() throws IOException {
		try (RawClient client = new RawClient(app.port())) {
			client.head("POST /count", "Content-Length: 1000000").body(1000);
			Scenarios.eventually(() -> assertThat(this.monitor.statistics().active()).isOne());
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "/download", "/async/stream?preamble=64000000" })
	void hangingUpDuringTheReplyReleasesTheArena(String path) throws IOException {
		try (RawClient client = new RawClient(app.port())) {
			client.head("GET " + path).exactly(1000);
			assertThat(this.monitor.statistics().active()).isOne();
		}
	}

}
