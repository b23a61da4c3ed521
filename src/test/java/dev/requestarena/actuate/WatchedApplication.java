package dev.requestarena.actuate;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.guard.internal.core.Activity;
import dev.requestarena.guard.internal.core.GuardListener;
import dev.requestarena.guard.internal.core.Verdict;
import dev.requestarena.support.RunningApplication;
import dev.requestarena.web.RequestArena;

import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

/** Handlers that take as much memory as they are told to. */
@EnableAutoConfiguration
@RestController
public class WatchedApplication {

	/** A held request ends when it gets a permit. */
	public final Semaphore permits = new Semaphore(0);

	@GetMapping({ "/take/{bytes}", "/other/{bytes}", "/<img src=x onerror=alert(1)>/{bytes}" })
	String take(@PathVariable long bytes, PolymorphicAllocator<Byte> allocator) {
		return "took " + allocator.allocateBytes(bytes).byteSize();
	}

	@GetMapping("/hold/{bytes}")
	String hold(@PathVariable long bytes, PolymorphicAllocator<Byte> allocator) throws InterruptedException {
		allocator.allocateBytes(bytes);
		return "released: " + this.permits.tryAcquire(1, TimeUnit.MINUTES);
	}

	@GetMapping("/heap/{bytes}")
	int heap(@PathVariable int bytes) {
		return new byte[bytes].length;
	}

	/** Tells the guard's listeners of a stop, without filling the tests' heap. */
	static void reportStop(RunningApplication app, String route, boolean alone, Activity activity) {
		app.context()
			.getBeansOfType(GuardListener.class)
			.values()
			.forEach((listener) -> listener.stopped("GET", route, new Verdict(70, 90, 80, alone), activity));
	}

	@PostMapping("/upload")
	long upload(@RequestBody MemorySegment body) {
		return body.byteSize();
	}

	/** Sends the first megabyte of a body of two. */
	static Socket startUpload(int port) throws IOException {
		Socket client = new Socket(InetAddress.ofLiteral("127.0.0.1"), port);
		client.getOutputStream()
			.write("POST /upload HTTP/1.1\r\nHost: localhost\r\nContent-Type: a/b\r\nContent-Length: 2097152\r\n\r\n"
				.getBytes(StandardCharsets.US_ASCII));
		client.getOutputStream().write(new byte[1 << 20]);
		return client;
	}

	@GetMapping("/reserve")
	@RequestArena(reserve = "4MB")
	String reserve() throws InterruptedException {
		return "released: " + this.permits.tryAcquire(1, TimeUnit.MINUTES);
	}

}
