package dev.requestarena.web;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.MonotonicBufferResource;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/** Handlers that start threads of their own. */
@RestController
@RequestMapping("/threads")
class ThreadHandlers {

	private final Probe probe;

	ThreadHandlers(Probe probe) {
		this.probe = probe;
	}

	@GetMapping("/fan-out")
	@RequestArena(shared = true)
	String fanOut(PolymorphicAllocator<Byte> allocator) {
		List<CompletableFuture<List<Probe.Marked>>> parts = IntStream.range(0, 4)
			.mapToObj((_) -> CompletableFuture.supplyAsync(
					() -> IntStream.range(1, 200).mapToObj((n) -> this.probe.take(allocator.resource(), n)).toList(),
					Thread::startVirtualThread))
			.toList();
		return String.join(",",
				parts.stream().flatMap((part) -> part.join().stream()).map(this.probe::check).distinct().toList());
	}

	@GetMapping("/stray")
	String stray(@RequestParam boolean released, PolymorphicAllocator<Byte> allocator) {
		if (released) {
			this.probe.take(10);
			((MonotonicBufferResource) allocator.resource()).release();
		}
		return CompletableFuture.supplyAsync(() -> allocator.allocateBytes(8).toString())
			.exceptionally(Throwable::getMessage)
			.join();
	}

	@GetMapping("/lease")
	String lease(@RequestParam(required = false) String gate) {
		this.probe.take(10);
		ArenaLease lease = ArenaLease.acquire();
		Probe.Marked block = this.probe.take(3000);
		Thread.startVirtualThread(() -> {
			try (lease) {
				this.probe.pass(gate);
				this.probe.note("lease",
						() -> lease.call(() -> this.probe.check(block) + this.probe.check(this.probe.take(50_000))));
				lease.close();
			}
		});
		return "intact";
	}

	/** Decorates a task, and leaves it to the test to run. */
	@GetMapping("/decorated")
	void decorated() {
		this.probe.notes.put("task", new ArenaTaskDecorator()
			.decorate(() -> this.probe.note("decorated", () -> this.probe.check(this.probe.take(3000)))));
		this.probe.take(10);
	}

	/** Turns asynchronous with no warning, having allocated already. */
	@GetMapping("/undeclared")
	void undeclared(HttpServletRequest request, @RequestParam(required = false) String gate) {
		Probe.Marked before = this.probe.take(100);
		AsyncContext context = request.startAsync();
		Probe.Marked after = this.probe.take(100);
		Thread.startVirtualThread(() -> {
			this.probe.pass(gate);
			this.probe.note("before", () -> this.probe.check(before));
			this.probe.note("after", () -> this.probe.check(after));
			context.complete();
		});
	}

	@GetMapping("/abandoned")
	@RequestArena(shared = true)
	void abandoned(HttpServletRequest request) {
		request.setAttribute("early", this.probe.take(100));
		// Jetty loses a timeout that fires before it has noted the timer.
		request.startAsync().setTimeout(200);
	}

	/** Ends while another thread's channel read has one of its blocks pinned. */
	@GetMapping("/pinned")
	@RequestArena(shared = true)
	void pinned() throws IOException {
		ByteBuffer buffer = this.probe.take(100).block().asByteBuffer();
		Pipe pipe = Pipe.open();
		this.probe.notes.put("pipe", pipe);
		Thread reader = Thread.ofPlatform().start(() -> this.probe.note("read", () -> pipe.source().read(buffer)));
		Scenarios.eventually(() -> assertThat(reader.getStackTrace())
			.anyMatch((frame) -> frame.isNativeMethod() && frame.getMethodName().startsWith("read")));
	}

}
