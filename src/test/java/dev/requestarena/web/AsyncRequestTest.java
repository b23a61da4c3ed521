package dev.requestarena.web;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import dev.requestarena.memory.MemoryResources;
import dev.requestarena.support.RunningApplication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

class AsyncRequestTest extends ScenarioTests {

	@RegisterExtension
	static RunningApplication app = Scenarios.application("arena.request.task-grace=2s");

	@Override
	RunningApplication app() {
		return app;
	}

	@ParameterizedTest
	@ValueSource(strings = { "callable", "object", "task", "future", "annotated", "deferred", "stream", "events",
			"twice", "raw" })
	void handlerKeepsItsArenaAndAFiltersBlocksUntilTheWorkIsOver(String kind) {
		long completed = this.monitor.statistics().completed();
		var reply = Scenarios.send(app, "/async/" + kind + "?gate=work", "Filter-Bytes", "500");
		this.probe.awaitNote("work reached");
		assertThat(this.monitor.statistics().usedBytes()).isGreaterThanOrEqualTo(3500);
		this.probe.open("work");
		assertThat(reply.join().statusCode()).isEqualTo(200);
		assertThat(reply.join().body()).contains("intact");
		assertThat(get("/async/" + kind).body()).contains("intact");
		Scenarios.assertSettles(app);
		assertThat(this.monitor.statistics().completed()).isEqualTo(completed + 2);
	}

	@ParameterizedTest
	@ValueSource(strings = { "/async/scoped", "/end/forward-async", "/threads/fan-out" })
	void blocksCrossThreadsAfterAScopedControllerAForwardOrAnOptIn(String path) {
		assertThat(get(path).body()).isEqualTo("intact");
	}

	@Test
	void usedBytesHeaderIncludesTheWorkersAllocations() {
		assertThat(get("/async/callable?bytes=7000").headers().firstValue("Arena-Used-Bytes")).hasValue("10000");
	}

	@Test
	void completionCallbackStillHasTheArena() {
		this.probe.notes.remove("on completion");
		get("/async/deferred");
		assertThat(this.probe.awaitNote("on completion")).isEqualTo("intact");
	}

	@ParameterizedTest
	@CsvSource({ "/async/failing/throw,500", "/async/failing/error,410", "/threads/abandoned,500" })
	void errorPageOfAnAsynchronousRequestSeesItsArena(String path, int status) {
		HttpResponse<String> reply = get(path);
		assertThat(reply.statusCode()).isEqualTo(status);
		assertThat(reply.body()).isEqualTo("error page: intact");
	}

	@Test
	void workerThatOutlivesItsTimeoutStillOwnsItsMemory() {
		HttpResponse<String> reply;
		do {
			// On a busy machine the timeout can beat the worker to its start.
			reply = get("/async/overdue?gate=work");
		}
		while (!this.probe.notes.containsKey("work reached"));
		assertThat(reply.statusCode()).isEqualTo(503);
		assertThat(get("/take/3000").body()).isEqualTo("intact");
		assertThat(this.monitor.liveRequests(5)).extracting(ArenaUsage::route).contains("/async/overdue");
		this.probe.open("work");
		assertThat(this.probe.awaitNote("overdue")).isEqualTo("intact");
	}

	@Test
	void threadWithNoLeaseGetsAnExceptionAfterTheTimeout() {
		// Jetty loses a timeout that fires before it has finished scheduling it.
		assertThat(get("/async/deferred?timeout=300&gate=work").statusCode()).isEqualTo(503);
		Scenarios.assertSettles(app);
		this.probe.open("work");
		assertThat(this.probe.awaitNote("deferred")).isEqualTo(IllegalStateException.class);
	}

	@Test
	void taskThatIsCancelledInTheQueueOrRejectedHoldsNothing() {
		assertThat(get("/async/queued").statusCode()).isEqualTo(503);
		assertThat(get("/async/rejected").statusCode()).isEqualTo(500);
		Scenarios.assertSettles(app);
		((Runnable) this.probe.awaitNote("queued")).run();
	}

	@Test
	void leaseKeepsTheArenaPastTheEndOfTheRequest() {
		assertThat(get("/threads/lease?gate=work").statusCode()).isEqualTo(200);
		assertThat(get("/nothing").statusCode()).isEqualTo(200);
		assertThat(this.monitor.statistics().active()).isOne();
		this.probe.open("work");
		assertThat(this.probe.awaitNote("lease")).isEqualTo("intactintact");
	}

	@Test
	void leaseOutsideARequestIsRefusedAndDecoratorDoesNothing() {
		assertThatIllegalStateException().isThrownBy(ArenaLease::acquire).withMessageContaining("no request arena");
		Runnable task = Thread::onSpinWait;
		assertThat(new ArenaTaskDecorator().decorate(task)).isSameAs(task);
	}

	@Test
	void decoratedTaskHasTheArenaAfterTheRequestHasEnded() {
		get("/threads/decorated");
		((Runnable) this.probe.awaitNote("task")).run();
		assertThat(this.probe.awaitNote("decorated")).isEqualTo("intact");
		assertThat(MemoryResources.getDefaultResource()).isSameAs(MemoryResources.getGlobalDefaultResource());
	}

	@Test
	void decoratedTaskThatNeverStartsHoldsTheArenaOnlyForTheGrace() {
		get("/threads/decorated");
		Scenarios.assertSettles(app);
		((Runnable) this.probe.awaitNote("task")).run();
		assertThat(this.probe.awaitNote("decorated")).isEqualTo(IllegalStateException.class);
	}

	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void otherThreadOfASynchronousRequestIsToldHowToOptIn(boolean released) {
		assertThat(get("/threads/stray?released=" + released).body()).contains("@RequestArena(shared = true)");
	}

	@Test
	void undeclaredStartAsyncSharesOnlyLaterBlocks() {
		assertThat(get("/threads/undeclared").statusCode()).isEqualTo(200);
		assertThat(this.probe.awaitNote("before")).isIn(WrongThreadException.class, IllegalStateException.class);
		assertThat(this.probe.awaitNote("after")).isEqualTo("intact");
	}

	@Test
	void blockThatAChannelHasPinnedIsReleasedWhenTheReadEnds() throws IOException {
		assertThat(get("/threads/pinned").statusCode()).isEqualTo(200);
		Pipe pipe = (Pipe) this.probe.awaitNote("pipe");
		try (var sink = pipe.sink(); var _ = pipe.source()) {
			assertThat(this.monitor.statistics().active()).isOne();
			sink.write(ByteBuffer.allocate(3));
			assertThat(this.probe.awaitNote("read")).isEqualTo(3);
		}
	}

}
