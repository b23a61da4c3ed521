package dev.requestarena.web;

import java.util.concurrent.Future;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.annotation.Import;
import org.springframework.scheduling.annotation.EnableScheduling;

import dev.requestarena.memory.ChunkPool;
import dev.requestarena.memory.MemoryResource;
import dev.requestarena.memory.MemoryResources;
import dev.requestarena.support.Collector;
import dev.requestarena.support.RunningApplication;

import static org.assertj.core.api.Assertions.assertThat;

/** Memory that another thread takes, and tasks and beans that outlive their request. */
class LifetimesTest extends ScenarioTests {

	@RegisterExtension
	static RunningApplication app = Scenarios.application("spring.task.execution.pool.core-size=1",
			"arena.request.task-grace=3s", "management.endpoints.web.exposure.include=arena,prometheus");

	@Override
	RunningApplication app() {
		return app;
	}

	@ParameterizedTest
	@ValueSource(strings = { "annotated", "supplied", "parallel" })
	void whatAnotherThreadDropsNeverPassesTheTotalAndComesBack(String how) {
		long leaks = MemoryResources.leakStatistics().leaks();
		for (int i = 0; i < 15; i++) {
			assertThat(get("/outliving/join/" + how + "?bytes=" + 16 * MB).body()).isEqualTo("2097152");
		}
		assertThat(app.bean(ChunkPool.class).upstreamStatistics().peakHeldBytes()).isBetween(16 * MB, 64 * MB);
		assertThat(get("/outliving/join/" + how + "?bytes=" + 70 * MB).statusCode()).isEqualTo(503);
		Collector.collectUntil(() -> {
			assertThat(this.monitor.outsideRequests().heldBytes()).isZero();
			assertThat(MemoryResources.leakStatistics().leaks()).isGreaterThanOrEqualTo(leaks + 16);
		});
	}

	@Test
	void memoryOutsideRequestsIsShownAndMakesWayForRequestsOnceItIsDropped() {
		get("/outliving/join/supplied?keep=kept&bytes=" + 40 * MB);
		long held = app.given().get("/actuator/arena").jsonPath().getLong("outside.heldBytes");
		assertThat(held).isBetween(40 * MB, 44 * MB);
		assertThat(app.given().get("/actuator/prometheus").asString())
			.contains("arena_outside_held_bytes " + (double) held, "arena_leaks_total", "arena_leaked_bytes_total");
		assertThat(get("/large/" + 30 * MB).statusCode()).isEqualTo(503);
		this.probe.notes.remove("kept");
		assertThat(get("/reserve/40?bytes=" + 40 * MB).body()).isEqualTo("intact");
	}

	@Test
	void aQueuedTaskKeepsTheArenaAndOneThatStartsTooLateRunsOutsideIt() {
		get("/outliving/forget/first?gate=first");
		get("/outliving/forget/queued?pass=true");
		this.probe.open("first");
		assertThat(this.probe.awaitNote("queued")).isEqualTo(110);
		get("/outliving/forget/second?gate=second");
		get("/outliving/forget/late");
		get("/outliving/smuggle/holding");
		assertThat(this.monitor.statistics().active()).isPositive();
		Scenarios.assertSettles(app);
		this.probe.open("second");
		assertThat(this.probe.awaitNote("late")).isEqualTo(100);
		assertThat(this.probe.awaitNote("holding")).isEqualTo(IllegalStateException.class);
	}

	@Test
	void aTaskThatWasGivenTheRequestsMemoryKeepsItPastTheGrace() {
		get("/outliving/forget/blocking?gate=blocking");
		get("/outliving/forget/given?pass=true");
		get("/outliving/smuggle/hidden");
		Scenarios.eventually(() -> assertThat(this.monitor.statistics().active()).isOne());
		this.probe.open("blocking");
		assertThat(this.probe.awaitNote("given")).isEqualTo(110);
		assertThat(this.probe.awaitNote("hidden")).isEqualTo(IllegalStateException.class);
	}

	@ParameterizedTest
	@ValueSource(classes = { Scheduling.class, DecoratedScheduling.class })
	void aTaskThatARequestScheduledGoesOnAfterIt(Class<?> scheduling) {
		try (var other = Scenarios
			.application("arena.request.task-grace=0s", "spring.main.sources=" + scheduling.getName())
			.start()) {
			Scenarios.get(other, "/outliving/schedule");
			other.bean(Probe.class).awaitNote("run 5");
			assertThat(((Future<?>) other.bean(Probe.class).awaitNote("schedule")).cancel(false)).isTrue();
			Scenarios.assertSettles(other);
		}
	}

	@Test
	void aLazySingletonIsBuiltOutsideTheArenaOfTheRequestThatNeedsIt() {
		assertThat(get("/outliving/lazy").body()).isEqualTo("21 true");
		assertThat(get("/outliving/lazy").body()).isEqualTo("22 true");
		var singleton = app.bean(OutlivingHandlers.LazySingleton.class);
		assertThat(this.monitor.outsideRequests().heldBytes()).isPositive();
		singleton.own.close();
		singleton.part.vector.close();
	}

	@Test
	void aContainerKeptInAFieldNamesItsRouteAndTheRemedy() {
		assertThat(get("/outliving/field/secret").body()).isEqualTo("size 10");
		Scenarios.assertSettles(app);
		assertThat(get("/outliving/field/2").body())
			.contains("GET /outliving/field/{id}", "getGlobalDefaultResource", "ArenaLease")
			.doesNotContain("secret");
	}

	@Test
	void aDroppedLeaseLetsGoOnceItIsCollected() {
		get("/outliving/lease");
		Collector.collectUntil(() -> assertThat(this.monitor.statistics().active()).isZero());
	}

	@Test
	void aRemovedContainerIsHeldToTheRequestsLimit() {
		assertThat(get("/outliving/removed").statusCode()).isEqualTo(413);
	}

	@Test
	void theDefaultResourceIsTheNewestApplicationsUnlessTheUserHasSetOne() {
		MemoryResource ours = MemoryResources.getDefaultResource();
		try (var newer = Scenarios.application().start(); var _ = OutlivingHandlers.fill(80)) {
			assertThat(newer.bean(ArenaMonitor.class).outsideRequests().heldBytes()).isPositive();
		}
		assertThat(MemoryResources.setDefaultResource(MemoryResources.nullMemoryResource())).isSameAs(ours);
		try (var _ = Scenarios.application().start()) {
			assertThat(MemoryResources.getDefaultResource()).isSameAs(MemoryResources.nullMemoryResource());
		}
		finally {
			MemoryResources.setDefaultResource(ours);
		}
	}

	@EnableScheduling
	static class Scheduling {

	}

	@EnableScheduling
	@Import(ArenaTaskDecorator.class)
	static class DecoratedScheduling {

	}

}
