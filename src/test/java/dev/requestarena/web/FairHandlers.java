package dev.requestarena.web;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import java.util.zip.CRC32;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.Filter;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.apache.coyote.http2.Http2Protocol;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.tomcat.TomcatConnectorCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.PmrVector;
import dev.requestarena.support.RunningApplication;

/** An application for clients that are slow, chunked, multiplexed or many. */
@SpringBootConfiguration(proxyBeanMethods = false)
@EnableAutoConfiguration
@RestController
class FairHandlers {

	/** Handlers that are told to meet wait here until so many have come. */
	volatile CountDownLatch meeting = new CountDownLatch(0);

	final List<SseEmitter> streams = new CopyOnWriteArrayList<>();

	static RunningApplication application(String... properties) {
		return new RunningApplication(FairHandlers.class,
				Stream
					.concat(Stream.of("server.shutdown=immediate", "server.http2.enabled=true",
							"springdoc.api-docs.enabled=false", "logging.level.org.springframework.web=error"),
							Stream.of(properties))
					.toArray(String[]::new));
	}

	private void meet() throws InterruptedException {
		this.meeting.countDown();
		if (!this.meeting.await(30, TimeUnit.SECONDS)) {
			throw new IllegalStateException("The others never came");
		}
	}

	/** Stands for a security filter, and allocates first when a header says so. */
	@Bean
	Filter guardingFilter() {
		return (request, response, chain) -> {
			HttpServletRequest http = (HttpServletRequest) request;
			if (http.getHeader("Filter-Bytes") != null) {
				PolymorphicAllocator.of().allocateBytes(Long.parseLong(http.getHeader("Filter-Bytes")));
			}
			if (http.getHeader("Forbidden") != null) {
				((HttpServletResponse) response).setStatus(403);
				response.setContentLength(0);
				response.flushBuffer();
				return;
			}
			chain.doFilter(request, response);
		};
	}

	@Bean
	RouterFunction<ServerResponse> routes() {
		return RouterFunctions.route().POST("/functional/{name}", (request) -> {
			int size = request.body(new ParameterizedTypeReference<List<Map<String, Object>>>() {
			}).size();
			meet();
			return ServerResponse.ok().body(request.pathVariable("name") + size);
		}).build();
	}

	@GetMapping("/ping")
	String ping() {
		return "pong";
	}

	@PostMapping("/numbers")
	long numbers(@RequestBody PmrVector<Long> numbers, @RequestParam(defaultValue = "0") long extra,
			PolymorphicAllocator<Byte> allocator) throws InterruptedException {
		allocator.allocateBytes(extra);
		meet();
		return numbers.longStream().sum();
	}

	@PostMapping("/events")
	SseEmitter events(@RequestBody PmrVector<Long> numbers) throws IOException {
		SseEmitter stream = new SseEmitter();
		stream.send(numbers.size());
		this.streams.add(stream);
		return stream;
	}

	@PostMapping("/bytes")
	long bytes(@RequestBody MemorySegment bytes) {
		return checksum(bytes.toArray(ValueLayout.JAVA_BYTE));
	}

	@PostMapping("/forward")
	@RequestArena(reserve = "${fair.reserve:1KB}")
	ModelAndView forward() {
		return new ModelAndView("forward:/bytes");
	}

	static long checksum(byte[] bytes) {
		CRC32 sum = new CRC32();
		sum.update(bytes);
		return sum.getValue();
	}

	@PostMapping("/stream")
	@RequestArena(reservePerBodyByte = "2")
	long stream(InputStream body) throws IOException, InterruptedException {
		long sum = checksum(body.readAllBytes());
		meet();
		return sum;
	}

	/** Reads in each of the ways that the Servlet API has. */
	@PostMapping("/servlet/{how}")
	@RequestArena(reserve = "${fair.reserve:1KB}", maxBodySize = "${fair.max-body-size:}")
	void servlet(@PathVariable String how, HttpServletRequest request, HttpServletResponse response)
			throws IOException, ServletException {
		if (how.equals("listener")) {
			listen(request.startAsync(), response);
			return;
		}
		byte[] bytes = switch (how) {
			case "reader" -> request.getReader().readAllAsString().getBytes(StandardCharsets.ISO_8859_1);
			case "form" -> request.getParameter("a").getBytes(StandardCharsets.ISO_8859_1);
			case "part" -> request.getPart("a").getInputStream().readAllBytes();
			default -> request.startAsync().getRequest().getInputStream().readAllBytes();
		};
		response.getWriter().print(checksum(bytes));
		if (request.isAsyncStarted()) {
			request.getAsyncContext().complete();
		}
	}

	private static void listen(AsyncContext context, HttpServletResponse response) throws IOException {
		ServletInputStream in = context.getRequest().getInputStream();
		ByteArrayOutputStream all = new ByteArrayOutputStream();
		in.setReadListener(new ReadListener() {
			@Override
			public void onDataAvailable() throws IOException {
				byte[] piece = new byte[8192];
				while (!in.isFinished() && in.isReady()) {
					all.write(piece, 0, Math.max(in.read(piece), 0));
				}
			}

			@Override
			public void onAllDataRead() throws IOException {
				response.getWriter().print(checksum(all.toByteArray()));
				context.complete();
			}

			@Override
			public void onError(Throwable failure) {
				context.complete();
			}
		});
	}

	/** Grows with no reservation, in step with the others until memory is short. */
	@GetMapping("/grow")
	String grow(@RequestParam int megabytes, PolymorphicAllocator<Byte> allocator) throws InterruptedException {
		for (int taken = 0; taken < megabytes; taken++) {
			if (taken == megabytes / 2) {
				meet();
			}
			allocator.allocateBytes(1 << 20);
		}
		return "grown";
	}

	/**
	 * With or without the library, Tomcat takes the small frames that the JDK's client
	 * sends when streams share a window for an attack, and closes the connection.
	 */
	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(name = "org.apache.coyote.http2.Http2Protocol")
	static class SmallFrames {

		@Bean
		TomcatConnectorCustomizer smallFramesAreWelcome() {
			return (connector) -> Stream.of(connector.findUpgradeProtocols())
				.forEach((protocol) -> ((Http2Protocol) protocol).setOverheadDataThreshold(0));
		}

	}

}
