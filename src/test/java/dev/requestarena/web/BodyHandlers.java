package dev.requestarena.web;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.Writer;
import java.lang.foreign.MemorySegment;
import java.math.BigDecimal;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import com.fasterxml.jackson.annotation.JsonProperty;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Positive;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpEntity;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.container.PmrString;
import dev.requestarena.container.PmrTreeMap;
import dev.requestarena.container.PmrVector;
import dev.requestarena.json.PmrJson;
import dev.requestarena.memory.ChunkPool;
import dev.requestarena.support.RunningApplication;

import static org.assertj.core.api.Assertions.assertThat;

/** An application with a handler for each kind of body. */
@SpringBootConfiguration(proxyBeanMethods = false)
@EnableAutoConfiguration
@RestController
class BodyHandlers {

	final Semaphore gate = new Semaphore(0);

	static RunningApplication application(String... properties) {
		return new RunningApplication(BodyHandlers.class, Stream
			.concat(Stream.of("arena.request.limit=16MB", "arena.total-limit=48MB",
					"spring.jackson.property-naming-strategy=SNAKE_CASE", "spring.mvc.problemdetails.enabled=true",
					"server.shutdown=immediate", "management.endpoints.web.exposure.include=arena,health,prometheus",
					"management.endpoint.health.show-details=always", "logging.level.org.springframework.web=error"),
					Stream.of(properties))
			.toArray(String[]::new));
	}

	static String orders(int count) {
		return IntStream.range(0, count)
			.mapToObj((i) -> "{\"id\":" + i
					+ ",\"customer_name\":\"Zoë\",\"qty\":2,\"total\":1.50,\"day\":\"2024-02-29\",\"tags\":null}")
			.collect(Collectors.joining(",", "[", "]"));
	}

	static CompletableFuture<HttpResponse<String>> send(RunningApplication app, String path, byte[] body,
			boolean chunked, String type, String... headers) {
		HttpRequest.Builder request = HttpRequest.newBuilder(app.uri(path))
			.timeout(Duration.ofSeconds(60))
			.header("Content-Type", type)
			.POST(chunked ? HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(body))
					: HttpRequest.BodyPublishers.ofByteArray(body));
		return Scenarios.CLIENT.sendAsync(((headers.length > 0) ? request.headers(headers) : request).build(),
				HttpResponse.BodyHandlers.ofString());
	}

	static HttpResponse<String> post(RunningApplication app, String path, String json, String... headers) {
		return send(app, path, json.getBytes(StandardCharsets.UTF_8), false, "application/json", headers).join();
	}

	static void assertSettles(RunningApplication app) {
		ArenaMonitor monitor = app.bean(ArenaMonitor.class);
		Scenarios.eventually(() -> assertThat(List.of(monitor.statistics().active(), monitor.admission().grantedBytes(),
				monitor.heap().map(HeapStatistics::usedBytes).orElse(0L), monitor.outsideRequests().heldBytes(),
				monitor.spool().memoryBytes(), monitor.spool().fileBytes(), (long) monitor.spool().bodies(),
				app.bean(ChunkPool.class).poolStatistics().inUseBytes()))
			.containsOnly(0L));
	}

	@Bean
	static ElementType<URI> uris() {
		return ElementTypes.mapped(URI.class, ElementTypes.STRING, URI::toString, URI::create);
	}

	/** Reads the body ahead of the handler when a header says so. */
	@Bean
	Filter readingFilter() {
		return (request, response, chain) -> {
			if (((HttpServletRequest) request).getHeader("Filter-Reads") != null) {
				response.getWriter().print(request.getInputStream().readAllBytes().length);
			}
			else {
				chain.doFilter(request, response);
			}
		};
	}

	@PostMapping("/list")
	List<Order> list(@RequestBody List<@Valid Order> orders) {
		return orders;
	}

	@PostMapping("/vector")
	PmrVector<Order> vector(@RequestBody PmrVector<@Valid Order> orders) {
		return orders;
	}

	@PostMapping("/entity")
	ResponseEntity<PmrVector<Order>> entity(HttpEntity<PmrVector<Order>> entity) {
		return ResponseEntity.ok(entity.getBody());
	}

	@PostMapping("/later")
	Callable<PmrVector<Order>> later(@RequestBody PmrVector<Order> orders) {
		return () -> orders;
	}

	@PostMapping("/batch")
	Batch batch(@Valid @RequestBody Batch batch) {
		return batch;
	}

	@PostMapping("/links")
	PmrTreeMap<String, PmrVector<URI>> links(@RequestBody PmrTreeMap<String, PmrVector<URI>> links) {
		return links;
	}

	@PostMapping("/document")
	PmrJson document(@RequestBody PmrJson json) {
		return json;
	}

	@PostMapping("/first")
	String first(@RequestBody PmrJson json) {
		return json.get(0).to(Order.class).customerName();
	}

	@PostMapping("/text")
	PmrString text(@RequestBody PmrString text) {
		return text;
	}

	@PostMapping("/bytes")
	MemorySegment bytes(@RequestBody MemorySegment bytes) {
		return bytes;
	}

	@PostMapping("/declared")
	@RequestArena(reserve = "3MB")
	long declared(@RequestBody PmrVector<Order> orders) {
		this.gate.acquireUninterruptibly();
		return orders.size();
	}

	@PostMapping("/learning")
	long learning(@RequestBody PmrVector<Long> numbers) {
		this.gate.acquireUninterruptibly();
		return numbers.size();
	}

	@PostMapping("/tree")
	int tree(@RequestBody JsonNode tree, @RequestParam(defaultValue = "false") boolean gated) {
		if (gated) {
			this.gate.acquireUninterruptibly();
		}
		return tree.size();
	}

	@PostMapping("/string")
	int string(@RequestBody String text) {
		return text.length();
	}

	@PostMapping("/array")
	int array(@RequestBody byte[] bytes) {
		return bytes.length;
	}

	@PostMapping("/capped/{how}")
	@RequestArena(maxBodySize = "20000")
	long capped(HttpServletRequest request) throws IOException {
		return switch (request.getRequestURI()) {
			case "/capped/stream" -> request.getInputStream().readAllBytes().length;
			case "/capped/reader" -> request.getReader().transferTo(Writer.nullWriter());
			default -> request.getParameter("a").length();
		};
	}

	@PostMapping("/roomy")
	@RequestArena(maxBodySize = "12MB")
	long roomy(@RequestBody MemorySegment bytes) {
		return bytes.byteSize();
	}

	record Order(long id, @NotBlank String customerName, @JsonProperty("qty") @Positive int quantity, BigDecimal total,
			LocalDate day, List<String> tags) {
	}

	record Batch(@NotBlank String name, PmrString note, PmrVector<@Valid Order> orders) {
	}

}
