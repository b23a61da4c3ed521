package dev.requestarena.web;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.locks.LockSupport;

import dev.requestarena.memory.MemoryResource;
import dev.requestarena.memory.MemoryResources;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.support.TaskExecutorAdapter;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.scheduling.annotation.Async;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.context.request.async.WebAsyncTask;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;
import org.springframework.web.servlet.mvc.method.annotation.StreamingResponseBody;

/** Each handler checks, on another thread, blocks from before and after its dispatch. */
@RestController
@RequestMapping("/async")
class AsyncHandlers {

	private final Probe probe;

	private final Background background;

	AsyncHandlers(Probe probe, Background background) {
		this.probe = probe;
		this.background = background;
	}

	/** Returns work for a thread whose default resource is the arena. */
	private Callable<String> work(HttpServletRequest request) {
		Probe.Marked own = this.probe.take(3000);
		Object early = (request.getHeader("Filter-Bytes") != null) ? request.getAttribute("early") : own;
		String gate = request.getParameter("gate");
		long bytes = Long.parseLong((request.getParameter("bytes") != null) ? request.getParameter("bytes") : "40000");
		return () -> {
			this.probe.pass(gate);
			this.probe.check((Probe.Marked) early);
			this.probe.check(this.probe.take(bytes));
			return this.probe.check(own);
		};
	}

	/** Does the work on a thread that knows nothing of the request but its allocator. */
	private CompletableFuture<String> elsewhere(HttpServletRequest request) {
		Callable<String> work = work(request);
		MemoryResource arena = MemoryResources.getDefaultResource();
		CompletableFuture<String> result = new CompletableFuture<>();
		Thread.startVirtualThread(() -> {
			try (var _ = MemoryResources.scopedDefault(arena)) {
				result.complete(work.call());
			}
			catch (Exception ex) {
				result.completeExceptionally(ex);
			}
		});
		return result;
	}

	@RequestMapping("/callable")
	Callable<String> callable(HttpServletRequest request) {
		return work(request);
	}

	@GetMapping("/object")
	Object object(HttpServletRequest request) {
		return work(request);
	}

	@GetMapping("/task")
	WebAsyncTask<String> task(HttpServletRequest request) {
		return new WebAsyncTask<>(60_000, work(request));
	}

	@GetMapping("/future")
	CompletableFuture<String> future(HttpServletRequest request) {
		return elsewhere(request);
	}

	@GetMapping("/annotated")
	CompletableFuture<String> annotated(HttpServletRequest request) throws Exception {
		return this.background.run(work(request));
	}

	@GetMapping("/deferred")
	DeferredResult<String> deferred(HttpServletRequest request, @RequestParam(required = false) Long timeout) {
		DeferredResult<String> result = new DeferredResult<>(timeout);
		Probe.Marked block = this.probe.take(10);
		result.onCompletion(() -> this.probe.note("on completion", () -> this.probe.check(block)));
		var _ = elsewhere(request).whenComplete((value, failure) -> {
			this.probe.notes.put("deferred", (failure != null) ? failure.getClass() : value);
			var _ = (failure != null) ? result.setErrorResult(failure) : result.setResult(value);
		});
		return result;
	}

	@GetMapping("/stream")
	ResponseEntity<StreamingResponseBody> stream(HttpServletRequest request,
			@RequestParam(defaultValue = "0") int preamble) {
		Callable<String> work = work(request);
		return ResponseEntity.ok((out) -> {
			for (int left = preamble; left > 0; left -= 16_384) {
				out.write(new byte[16_384]);
			}
			try {
				out.write(work.call().getBytes(StandardCharsets.UTF_8));
			}
			catch (Exception ex) {
				throw new IOException(ex);
			}
		});
	}

	@GetMapping("/events")
	SseEmitter events(HttpServletRequest request) throws IOException {
		SseEmitter emitter = new SseEmitter();
		emitter.send("begun");
		var _ = elsewhere(request).thenAccept((value) -> {
			try {
				emitter.send(value);
				emitter.complete();
			}
			catch (IOException ex) {
				throw new UncheckedIOException(ex);
			}
		}).exceptionally((failure) -> {
			emitter.completeWithError(failure);
			return null;
		});
		return emitter;
	}

	/** Starts a second asynchronous cycle from the dispatch that ends the first. */
	@GetMapping("/twice")
	Callable<Callable<String>> twice(HttpServletRequest request) {
		Callable<String> work = work(request);
		return () -> work;
	}

	@GetMapping("/failing/{how}")
	Callable<String> failing(@PathVariable String how, HttpServletRequest request) {
		request.setAttribute("early", this.probe.take(100));
		return () -> {
			throw "error".equals(how) ? new ResponseStatusException(HttpStatus.GONE)
					: new UnsupportedOperationException("as asked");
		};
	}

	/** Works on past its timeout, and notes how that went. */
	@GetMapping("/overdue")
	WebAsyncTask<String> overdue(HttpServletRequest request) {
		Callable<String> work = work(request);
		return new WebAsyncTask<>(200, () -> {
			this.probe.note("overdue", work);
			return "late";
		});
	}

	/** Keeps allocating for a second, during which its timeout strikes. */
	@GetMapping("/racing")
	WebAsyncTask<String> racing() {
		Probe.Marked first = this.probe.take(100);
		return new WebAsyncTask<>(1L, new SimpleAsyncTaskExecutor(), () -> {
			for (long end = System.nanoTime() + 1_000_000_000; System.nanoTime() < end;) {
				this.probe.check(this.probe.take(1000));
				this.probe.check(first);
				var _ = Thread.interrupted();
				LockSupport.parkNanos(10_000_000);
			}
			return "intact";
		});
	}

	/**
	 * Times out in the queue of an executor that never gets to it. Jetty may lose a much
	 * shorter timeout.
	 */
	@GetMapping("/queued")
	WebAsyncTask<String> queued(HttpServletRequest request) {
		return new WebAsyncTask<>(200L, new TaskExecutorAdapter((task) -> this.probe.notes.put("queued", task)),
				work(request));
	}

	@GetMapping("/rejected")
	WebAsyncTask<String> rejected(HttpServletRequest request) {
		return new WebAsyncTask<>(60_000L, new TaskExecutorAdapter((task) -> {
			throw new RejectedExecutionException("as asked");
		}), work(request));
	}

	@GetMapping("/raw")
	@RequestArena(shared = true)
	void raw(HttpServletRequest request, HttpServletResponse response) {
		AsyncContext context = request.startAsync();
		var _ = elsewhere(request).whenComplete((value, failure) -> {
			try {
				response.getWriter().write((failure != null) ? failure.toString() : value);
			}
			catch (IOException ex) {
				throw new UncheckedIOException(ex);
			}
			finally {
				context.complete();
			}
		});
	}

	static class Background {

		@Async
		CompletableFuture<String> run(Callable<String> work) throws Exception {
			return CompletableFuture.completedFuture(work.call());
		}

	}

}
