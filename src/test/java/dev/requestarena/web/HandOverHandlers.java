package dev.requestarena.web;

import java.lang.foreign.MemorySegment;
import java.util.AbstractList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Supplier;

import jakarta.servlet.http.HttpServletRequest;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.http.client.ClientHttpRequestFactoryBuilder;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import org.springframework.web.servlet.support.ServletUriComponentsBuilder;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.PmrString;
import dev.requestarena.container.PmrVector;
import dev.requestarena.json.PmrJson;
import dev.requestarena.memory.MemoryResources;

/** An application that hands its bodies on: to itself, to a queue and to a cache. */
@EnableAutoConfiguration
@EnableAsync
@EnableCaching
@RestController
@Import(HandOverHandlers.Services.class)
class HandOverHandlers {

	private static final ParameterizedTypeReference<PmrVector<Order>> ORDERS = new ParameterizedTypeReference<>() {
	};

	/** The tasks of an executor that knows nothing of arenas, for the test to run. */
	static final BlockingQueue<Runnable> QUEUED = new LinkedBlockingQueue<>();

	static final BlockingQueue<String> SEEN = new LinkedBlockingQueue<>();

	private final ObjectProvider<RestClient.Builder> builders;

	private final Services services;

	HandOverHandlers(ObjectProvider<RestClient.Builder> builders, Services services) {
		this.builders = builders;
		this.services = services;
	}

	@Bean
	static CacheManager cacheManager() {
		return new ConcurrentMapCacheManager();
	}

	@Bean
	static Executor queue() {
		return QUEUED::add;
	}

	@Bean
	static Executor full() {
		return (_) -> {
			throw new RejectedExecutionException("full");
		};
	}

	@ExceptionHandler
	ResponseEntity<String> failed(RuntimeException ex) {
		StringBuilder messages = new StringBuilder();
		for (Throwable cause = ex; cause != null; cause = cause.getCause()) {
			messages.append(cause.getMessage()).append('\n');
		}
		return ResponseEntity.internalServerError().body(messages.toString());
	}

	@PostMapping("/echo")
	ResponseEntity<byte[]> echo(@RequestBody byte[] body, @RequestHeader(HttpHeaders.CONTENT_TYPE) String type) {
		return ResponseEntity.ok().header(HttpHeaders.CONTENT_TYPE, type).body(body);
	}

	private RestClient.RequestBodySpec toEcho(String factory) {
		RestClient client = factory.equals("plain")
				? RestClient.builder().requestFactory(ClientHttpRequestFactoryBuilder.jdk().build()).build()
				: this.builders.getObject().requestFactory(switch (factory) {
					case "jdk" -> ClientHttpRequestFactoryBuilder.jdk().build();
					case "apache" -> ClientHttpRequestFactoryBuilder.httpComponents().build();
					case "jetty" -> ClientHttpRequestFactoryBuilder.jetty().build();
					case "reactor" -> ClientHttpRequestFactoryBuilder.reactor().build();
					default -> ClientHttpRequestFactoryBuilder.simple().build();
				}).build();
		return client.post().uri(ServletUriComponentsBuilder.fromCurrentContextPath().path("/echo").toUriString());
	}

	@PostMapping("/relay")
	PmrVector<Order> relay(@RequestBody PmrVector<Order> orders, @RequestParam String factory,
			@RequestParam(defaultValue = "1") int times,
			@RequestParam(defaultValue = "application/json") MediaType as) {
		for (int i = 1; i < times; i++) {
			toEcho(factory).body(orders).retrieve().body(byte[].class);
		}
		return toEcho(factory).contentType(as).body(orders).retrieve().body(ORDERS);
	}

	@PostMapping("/shared/relay")
	@RequestArena(shared = true)
	PmrVector<Order> sharedRelay(@RequestBody PmrVector<Order> orders, @RequestParam String factory) {
		return toEcho(factory).body(orders).retrieve().body(ORDERS);
	}

	@PostMapping("/relay/nested")
	PmrJson relayNested(@RequestBody PmrVector<Order> orders, @RequestParam String factory,
			@RequestParam String shape) {
		return toEcho(factory).body(shaped(orders, shape)).retrieve().body(PmrJson.class);
	}

	@PostMapping("/relay/text")
	PmrString relayText(@RequestBody PmrString text, @RequestParam String factory) {
		return toEcho(factory).body(text).retrieve().body(PmrString.class);
	}

	@PostMapping("/relay/bytes")
	MemorySegment relayBytes(@RequestBody MemorySegment bytes, @RequestParam String factory) {
		return toEcho(factory).body(bytes).retrieve().body(MemorySegment.class);
	}

	private static Object shaped(PmrVector<Order> orders, String shape) {
		return switch (shape) {
			case "itself" -> orders;
			case "record" -> new Batch(orders);
			case "declared" -> new ArenaBatch(orders);
			case "list" -> List.of(new Batch(orders));
			case "map" -> Map.of("orders", Optional.of(orders));
			case "array" -> new Object[] { orders };
			case "view" -> orders.subList(0, orders.size());
			case "unmodifiable" -> Collections.unmodifiableList(List.of(Collections.unmodifiableList(orders)));
			case "lambda" -> (Supplier<Object>) () -> orders;
			case "json" -> PmrJson.parse("[1]").get(0);
			case "block" -> PolymorphicAllocator.of().allocateBytes(8);
			case "heap" -> List.copyOf(orders);
			case "application" -> orders.copy(PolymorphicAllocator.of(MemoryResources.getGlobalDefaultResource()));
			default -> throw new IllegalArgumentException(shape);
		};
	}

	@PostMapping("/later")
	ResponseEntity<Void> later(@RequestBody PmrVector<Order> orders, @RequestParam String shape) {
		this.services.later(shaped(orders, shape));
		return ResponseEntity.accepted().build();
	}

	@PostMapping("/later/bystanders")
	void bystanders(@RequestBody PmrVector<Order> orders, HttpServletRequest request) {
		List<Object> lazy = new AbstractList<>() {

			@Override
			public Object get(int index) {
				throw new AssertionError("It was loaded");
			}

			@Override
			public int size() {
				throw new AssertionError("It was loaded");
			}

		};
		var _ = this.services.ignore(new Object[] { request, this, lazy, Collections.unmodifiableList(lazy) });
	}

	@PostMapping("/shared/later")
	@RequestArena(shared = true)
	ResponseEntity<Void> sharedLater(@RequestBody PmrVector<Order> orders, @RequestParam String shape) {
		return later(orders, shape);
	}

	@PostMapping("/shared/twice")
	@RequestArena(shared = true)
	void twice(@RequestBody PmrVector<Order> orders) {
		this.services.passOn(orders, this.services);
	}

	@PostMapping("/shared/never")
	@RequestArena(shared = true)
	void never(@RequestBody PmrVector<Order> orders) {
		this.services.ignore(orders).cancel(false);
		this.services.rejected(orders);
	}

	@PostMapping("/cached")
	String cached(@RequestBody PmrVector<Order> orders, @RequestParam String shape, @RequestParam String as) {
		Object value = shaped(orders, shape);
		return String.valueOf(switch (as) {
			case "key" -> this.services.byKey(1, value);
			case "result" -> this.services.result(shape, value);
			case "sync" -> this.services.syncResult(shape, value);
			default -> this.services.neither(shape, value);
		});
	}

	@PostMapping("/shared/cached")
	@RequestArena(shared = true)
	String sharedCached(@RequestBody PmrVector<Order> orders, @RequestParam String shape, @RequestParam String as) {
		return cached(orders, shape, as);
	}

	record Order(long id, String item) {
	}

	record Batch(List<Order> orders) {
	}

	record ArenaBatch(PmrVector<Order> orders) {
	}

	static class Services {

		@Async("queue")
		void later(Object value) {
			SEEN.add(value.toString());
		}

		@Async("queue")
		CompletableFuture<Void> ignore(Object value) {
			return CompletableFuture.completedFuture(null);
		}

		@Async("queue")
		void passOn(Object value, Services next) {
			next.later(value);
		}

		@Async("full")
		void rejected(Object value) {
		}

		@Cacheable("keys")
		String byKey(int other, Object key) {
			return key.toString();
		}

		@Cacheable(cacheNames = "results", key = "#key")
		Object result(String key, Object value) {
			return value;
		}

		@Cacheable(cacheNames = "syncResults", key = "#key", sync = true)
		Object syncResult(String key, Object value) {
			return value;
		}

		@Cacheable(cacheNames = "texts", key = "#key")
		String neither(String key, Object value) {
			return value.toString();
		}

	}

}
