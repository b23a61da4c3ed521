package dev.requestarena.web;

import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Scope;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.annotation.Async;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.PmrQueue;
import dev.requestarena.container.PmrVector;

import static dev.requestarena.allocator.ElementTypes.LONG;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

/** Handlers whose memory, tasks or beans are not their request's alone. */
@RestController
@RequestMapping("/outliving")
class OutlivingHandlers {

	private final Probe probe;

	private final Filler filler;

	private final BeanFactory beans;

	private final AtomicReference<PmrVector<Long>> field = new AtomicReference<>();

	OutlivingHandlers(Probe probe, Filler filler, BeanFactory beans) {
		this.probe = probe;
		this.filler = filler;
		this.beans = beans;
	}

	static PmrVector<Long> fill(long bytes) {
		PmrVector<Long> vector = new PmrVector<>(LONG);
		vector.resize((int) (bytes / Long.BYTES), 1L);
		return vector;
	}

	/** Waits for another thread that fills a container and never closes it. */
	@GetMapping("/join/{how}")
	@RequestArena(limit = "1MB")
	int join(@PathVariable String how, @RequestParam long bytes, @RequestParam(required = false) String keep)
			throws Exception {
		PmrVector<Long> vector = switch (how) {
			case "annotated" -> this.filler.fill(bytes).join();
			case "supplied" -> CompletableFuture.supplyAsync(() -> fill(bytes)).join();
			default -> ForkJoinPool.commonPool()
				.submit(() -> Stream.of(bytes).parallel().map(OutlivingHandlers::fill).findAny().orElseThrow())
				.get(30, TimeUnit.SECONDS);
		};
		if (keep != null) {
			this.probe.notes.put(keep, vector);
		}
		return vector.size();
	}

	/** Starts a task and does not wait for it. */
	@GetMapping("/forget/{name}")
	Object forget(@PathVariable String name, @RequestParam(required = false) String gate,
			@RequestParam(defaultValue = "false") boolean pass) {
		PmrVector<Long> ours = pass ? fill(80) : null;
		this.filler.run(() -> {
			this.probe.pass(gate);
			this.probe.note(name, () -> {
				try (PmrVector<Long> own = fill(800)) {
					return own.size() + ((ours != null) ? ours.size() : 0);
				}
			});
		});
		return "started";
	}

	/** Passes a container where no search of the method's arguments finds it. */
	@GetMapping("/smuggle/{name}")
	Object smuggle(@PathVariable String name) {
		Iterator<PmrVector<Long>> ours = List.of(fill(80)).iterator();
		this.filler.run(() -> this.probe.note(name, () -> ours.next().size()));
		return "started";
	}

	@GetMapping("/schedule")
	Object schedule() {
		AtomicInteger runs = new AtomicInteger();
		TaskScheduler scheduler = this.beans.getBean(TaskScheduler.class);
		this.probe.notes.put("schedule", scheduler.scheduleAtFixedRate(() -> {
			fill(80).close();
			this.probe.notes.put("run " + runs.incrementAndGet(), true);
		}, Instant.now().plusMillis(400), Duration.ofMillis(10)));
		return "scheduled";
	}

	@GetMapping("/lazy")
	String lazy(PolymorphicAllocator<Byte> allocator) {
		assertThatThrownBy(() -> this.beans.getBean(FailingSingleton.class)).hasRootCauseMessage("as asked");
		LazySingleton singleton = this.beans.getBean(LazySingleton.class);
		singleton.own.addLong(1);
		return (singleton.own.size() + singleton.part.vector.size()) + " "
				+ allocator.equals(PolymorphicAllocator.of());
	}

	@GetMapping("/field/{id}")
	String field() {
		try {
			return "size " + this.field.updateAndGet((kept) -> (kept != null) ? kept : fill(80)).size();
		}
		catch (IllegalStateException ex) {
			return ex.getMessage();
		}
	}

	@GetMapping("/lease")
	void dropLease() {
		ArenaLease.acquire();
		this.probe.take(100);
	}

	/** Takes nested containers out of their parent, and grows one past the limit. */
	@GetMapping("/removed")
	@RequestArena(limit = "1MB")
	int removed() {
		var queue = new PmrQueue<>(PmrVector.elementType(LONG));
		queue.emplace();
		PmrVector<Long> polled = queue.remove();
		polled.resize(4_000_000, 1L);
		return polled.size();
	}

	static class Filler {

		@Async
		CompletableFuture<PmrVector<Long>> fill(long bytes) {
			return CompletableFuture.completedFuture(OutlivingHandlers.fill(bytes));
		}

		@Async
		void run(Runnable task) {
			task.run();
		}

	}

	@Scope("prototype")
	static class Part {

		final PmrVector<Long> vector = fill(80);

	}

	@Lazy
	static class LazySingleton {

		final PmrVector<Long> own = fill(80);

		final Part part;

		LazySingleton(Part part) {
			this.part = part;
		}

	}

	@Lazy
	static class FailingSingleton {

		FailingSingleton() {
			throw new UnsupportedOperationException("as asked");
		}

	}

}
