package dev.requestarena.web;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

import dev.requestarena.web.internal.arena.ThreadBinding;

@RestController
@RequestMapping("/reserve")
@RequestArena(limit = "48MB", reserve = "40MB")
class ReservingHandlers {

	private final Probe probe;

	ReservingHandlers(Probe probe) {
		this.probe = probe;
	}

	@RequestMapping("/40")
	String forty(@RequestParam(required = false) String gate, @RequestParam(defaultValue = "1000") long bytes) {
		this.probe.pass(gate);
		return this.probe.check(this.probe.take(bytes));
	}

	@RequestMapping("/1")
	@RequestArena(reserve = "1MB")
	String one(@RequestParam(required = false) String gate) {
		return forty(gate, 1000);
	}

	@RequestMapping("/all")
	@RequestArena(limit = "64MB", reserve = "1GB")
	String all(@RequestParam(required = false) String gate) {
		return forty(gate, 1000);
	}

	/** Answers with the size of its own reservation. */
	@PostMapping(path = "/body", params = "!skip")
	@RequestArena(limit = "48MB", reserve = "1KB", reservePerBodyByte = "${scenario.per-byte:2.5}")
	long body(InputStream body, @RequestHeader(required = false) String gate,
			@RequestHeader(name = "Content-Length", required = false) Long length) throws IOException {
		long reserved = ThreadBinding.current().admission.reservedBytes();
		if (length != null) {
			// This never meets the end of the stream.
			body.skipNBytes(length);
		}
		else {
			body.transferTo(OutputStream.nullOutputStream());
		}
		this.probe.pass(gate);
		this.probe.take(100);
		return reserved;
	}

}
