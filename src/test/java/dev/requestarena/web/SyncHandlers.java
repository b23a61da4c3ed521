package dev.requestarena.web;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.MemoryResource;
import dev.requestarena.memory.MemoryResources;
import dev.requestarena.memory.MonotonicBufferResource;
import dev.requestarena.memory.OverLimitException;
import dev.requestarena.memory.UnsynchronizedPoolResource;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.webmvc.error.ErrorController;
import org.springframework.context.annotation.Scope;
import org.springframework.context.annotation.ScopedProxyMode;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.context.annotation.RequestScope;

@RestController
class SyncHandlers {

	private final Probe probe;

	private final ObjectProvider<Scratch> scratch;

	private final ObjectProvider<PolymorphicAllocator<Byte>> allocators;

	private final BeanFactory beans;

	SyncHandlers(Probe probe, ObjectProvider<Scratch> scratch, ObjectProvider<PolymorphicAllocator<Byte>> allocators,
			BeanFactory beans) {
		this.allocators = allocators;
		this.beans = beans;
		this.probe = probe;
		this.scratch = scratch;
	}

	@GetMapping("/nothing")
	String nothing() {
		return "nothing";
	}

	@RequestMapping("/take/{bytes}")
	String take(@PathVariable long bytes, @RequestParam(required = false) String gate,
			PolymorphicAllocator<Byte> allocator) {
		Probe.Marked block = this.probe.take(allocator.resource(), bytes);
		this.probe.pass(gate);
		return this.probe.check(block);
	}

	@RequestMapping("/large/{bytes}")
	@RequestArena(limit = "${scenario.large:60MB}")
	String large(@PathVariable long bytes, @RequestParam(required = false) String gate) {
		return take(bytes, gate, PolymorphicAllocator.of());
	}

	@GetMapping("/blocks/{count}")
	@RequestArena(limit = "60MB")
	void blocks(@PathVariable int count, @RequestParam(required = false) String gate) {
		for (int i = 0; i < count; i++) {
			this.probe.take(64 * 1024);
		}
		this.probe.pass(gate);
	}

	@GetMapping("/describe")
	String describe(PolymorphicAllocator<Byte> allocator) {
		MemoryResource arena = allocator.resource();
		return "default=" + arena.equals(MemoryResources.getDefaultResource()) + " prototype="
				+ arena.equals(this.scratch.getObject().allocator.resource()) + " confined="
				+ !arena.allocate(8).isAccessibleBy(new Thread("other"));
	}

	@GetMapping("/lookup")
	boolean lookup(PolymorphicAllocator<Byte> allocator) {
		return allocator.equals(this.allocators.getObject())
				&& allocator.equals(this.beans.getBean(PolymorphicAllocator.class));
	}

	@GetMapping("/thread")
	String thread() {
		this.probe.take(20_000);
		return Thread.currentThread().isVirtual() ? "virtual" : "platform";
	}

	/**
	 * Leaves blocks behind, of the arena and of nested resources that are never closed.
	 */
	@GetMapping("/leave")
	void leave() {
		this.probe.notes.put("left", List.of(this.probe.take(64), this.probe.take(new MonotonicBufferResource(), 64),
				this.probe.take(new UnsynchronizedPoolResource(), 64)));
		this.probe.notes.put("allocator", PolymorphicAllocator.of());
	}

	@GetMapping("/fill")
	long fill(PolymorphicAllocator<Byte> allocator) {
		long bytes = 0;
		try {
			while (true) {
				bytes += allocator.resource().allocate(96).byteSize();
			}
		}
		catch (OverLimitException ex) {
			return bytes;
		}
	}

	/** Takes a block, then leaves as told. */
	@RequestMapping("/end/{how}")
	void end(@PathVariable String how, HttpServletRequest request, HttpServletResponse response) throws Exception {
		request.setAttribute("early", this.probe.take(5000));
		switch (how) {
			case "throw" -> throw new UnsupportedOperationException("as asked");
			case "error" -> response.sendError(422);
			case "status" -> {
				response.setStatus(422);
				response.getWriter().append("unprocessable").flush();
			}
			case "forward" -> request.getRequestDispatcher("/early").forward(request, response);
			case "include" -> request.getRequestDispatcher("/early").include(request, response);
			case "include-refused" -> request.getRequestDispatcher("/take/99999999").include(request, response);
			case "forward-async" -> request.getRequestDispatcher("/async/callable").forward(request, response);
			case "forward-reserving" -> request.getRequestDispatcher("/reserve/40").forward(request, response);
			default -> throw new IllegalArgumentException(how);
		}
	}

	@RequestMapping("/early")
	String early(HttpServletRequest request) {
		return this.probe.check((Probe.Marked) request.getAttribute("early"));
	}

	@RequestMapping("/wrapped")
	void wrapped() {
		try {
			this.probe.take(9 * Scenarios.MB);
		}
		catch (OverLimitException ex) {
			throw new IllegalArgumentException(new ExecutionException(ex));
		}
	}

	/** Is refused part of the way through its reply. */
	@GetMapping("/cut/{bytes}")
	void cut(@PathVariable int bytes, HttpServletResponse response) throws IOException {
		response.setHeader("Content-Disposition", "attachment");
		response.setHeader("Access-Control-Allow-Origin", "*");
		try (OutputStream out = response.getOutputStream()) {
			out.write(new byte[bytes]);
			this.probe.take(9 * Scenarios.MB);
		}
	}

	@PostMapping("/count")
	long count(InputStream body) throws IOException {
		this.probe.take(5000);
		return body.transferTo(OutputStream.nullOutputStream());
	}

	@GetMapping("/download")
	void download(OutputStream out) throws IOException {
		this.probe.take(5000);
		for (int i = 0; i < 4096; i++) {
			out.write(new byte[16 * 1024]);
		}
	}

	/** Allocates in its constructor, which is before Spring has settled on a handler. */
	@RestController
	@RequestScope(proxyMode = ScopedProxyMode.NO)
	static class Scoped {

		private final Probe probe;

		private final Probe.Marked block;

		Scoped(Probe probe, PolymorphicAllocator<Byte> allocator) {
			this.probe = probe;
			this.block = probe.take(allocator.resource(), 100);
		}

		@GetMapping("/scoped")
		String now() {
			return this.probe.check(this.block);
		}

		@GetMapping("/async/scoped")
		Callable<String> later() {
			return this::now;
		}

	}

	@Scope("prototype")
	static class Scratch {

		final PolymorphicAllocator<Byte> allocator;

		Scratch(PolymorphicAllocator<Byte> allocator) {
			this.allocator = allocator;
		}

	}

	@RestController
	static class ErrorPage implements ErrorController {

		private final Probe probe;

		ErrorPage(Probe probe) {
			this.probe = probe;
		}

		@RequestMapping("/error")
		String render(HttpServletRequest request) {
			this.probe.take(100);
			return "error page: "
					+ ((request.getAttribute("early") instanceof Probe.Marked block) ? this.probe.check(block) : "");
		}

	}

	@RestControllerAdvice
	static class CatchAll {

		@ExceptionHandler
		ResponseEntity<String> handle(IllegalArgumentException ex) {
			return ResponseEntity.internalServerError().body("caught " + ex);
		}

	}

}
