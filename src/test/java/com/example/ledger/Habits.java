package com.example.ledger;

import org.springframework.beans.factory.ObjectProvider;
import dev.requestarena.guard.internal.core.Guard;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;

import dev.requestarena.guard.HeapGuard;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/**
 * Handlers that look like a danger to the heap and are none, and one the other way round.
 */
@RestController
class Habits {

	private final List<byte[]> cache = new ArrayList<>();

	private final ObjectProvider<Guard> guard;

	/** It keeps the compiler from doing without the garbage. */
	volatile Object lastGarbage;

	Habits(ObjectProvider<Guard> guard) {
		this.guard = guard;
	}

	@GetMapping("/collections")
	long collections() {
		return this.guard.getObject().statistics().collections();
	}

	/**
	 * Fills the heap up to a share with the application's own data, on a thread of its
	 * own.
	 */
	@PostMapping("/cache")
	int cache(@RequestParam int percent) throws InterruptedException {
		Thread.ofPlatform().start(() -> {
			this.cache.clear();
			ManagementFactory.getMemoryMXBean().gc();
			Runtime heap = Runtime.getRuntime();
			long room = heap.maxMemory() / 100 * percent - (heap.totalMemory() - heap.freeMemory());
			for (long filled = 0; filled < room; filled += 4096) {
				this.cache.add(new byte[4080]);
			}
		}).join();
		return this.cache.size();
	}

	/** Makes so many megabytes of garbage, and writes nothing meanwhile. */
	@GetMapping("/churn")
	int churn(@RequestParam int megabytes) {
		for (int i = 0; i < megabytes * 256; i++) {
			HeapGuard.check();
			this.lastGarbage = new byte[4080];
		}
		return megabytes;
	}

	@PostMapping("/lines")
	long lines(HttpServletRequest request) throws IOException {
		try (BufferedReader text = request.getReader()) {
			return text.lines().mapToLong((line) -> line.split(",", -1).length).sum();
		}
	}

	/** Makes 4 KB for each line, and keeps that or not. */
	@GetMapping("/stream")
	void stream(@RequestParam int rows, @RequestParam boolean keep, HttpServletResponse response) throws IOException {
		List<byte[]> kept = new ArrayList<>();
		try (PrintWriter out = response.getWriter()) {
			for (int row = 0; row < rows; row++) {
				byte[] made = new byte[4080];
				this.lastGarbage = made;
				if (keep) {
					kept.add(made);
				}
				out.write("x".repeat(99) + "\n");
			}
		}
		this.lastGarbage = kept.size();
	}

}
