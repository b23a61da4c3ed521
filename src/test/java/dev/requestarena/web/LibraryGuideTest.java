package dev.requestarena.web;

import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.math.BigDecimal;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Scanner;
import java.util.concurrent.CompletableFuture;

import io.restassured.path.json.JsonPath;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotBlank;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.multipart.MultipartFile;

import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.PmrHashSet;
import dev.requestarena.container.PmrString;
import dev.requestarena.container.PmrVector;
import dev.requestarena.json.PmrJson;
import dev.requestarena.memory.MemoryResource;
import dev.requestarena.memory.MemoryResources;
import dev.requestarena.memory.MonotonicBufferResource;
import dev.requestarena.support.Pages;
import dev.requestarena.support.RunningApplication;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

/** Runs the examples of the README and the reference pages. */
class LibraryGuideTest {

	@RegisterExtension
	static RunningApplication app = new RunningApplication(Examples.class, "arena.total-limit=128MB",
			"springdoc.api-docs.enabled=false");

	@ParameterizedTest
	@ValueSource(strings = { "README.md", "docs/bodies.md", "docs/arenas.md" })
	void pageShowsTheCodeThatIsRunHere(String page) throws IOException {
		Pages.assertExamplesAreIn(LibraryGuideTest.class, page);
	}

	@Test
	void bodiesGoToTheArena() {
		String orders = "[{\"id\":1,\"total\":2.50}]";
		String batch = "{\"name\":\"a\",\"notes\":\"b\",\"orders\":" + orders + "}";
		assertThat(BodyHandlers.post(app, "/orders", orders).body()).isEqualTo("1");
		assertThat(BodyHandlers.post(app, "/batches", batch).body()).isEqualTo(batch);
		assertThat(BodyHandlers.post(app, "/events", "{\"sender\":{\"login\":\"ada\"}}").body()).isEqualTo("ada");
	}

	@Test
	void anUploadTakesItsTurn() {
		assertThat(app.given().multiPart("file", "sheet", new byte[3]).post("/sheets").asString()).isEqualTo("3");
	}

	@Test
	void distinctWordsAreCounted() {
		assertThat(app.given().body("to be or not to be").post("/words").asString()).isEqualTo("4");
	}

	@Test
	void everyPropertyHasMetadataAndIsInTheConfigurationPage() throws IOException {
		String page = Files.readString(Path.of("docs/configuration.md"));
		List<Map<String, Object>> properties = JsonPath
			.from(Files.readString(Path.of("target/classes/META-INF/spring-configuration-metadata.json")))
			.getList("properties.findAll { it.name.startsWith('arena.') }");
		assertThat(properties).isNotEmpty().allSatisfy((property) -> {
			assertThat(property).containsKey("description");
			assertThat(page).contains("| `" + property.get("name") + "` |");
		});
	}

	@Test
	void primesAreCountedUpToTheLimit() {
		assertThat(Scenarios.get(app, "/primes?below=1000000").body()).isEqualTo("78498");
		HttpResponse<String> refused = Scenarios.get(app, "/primes?below=100000000");
		assertThat(refused.statusCode()).isEqualTo(413);
		assertThat(refused.headers().firstValue("Arena-Used-Bytes")).isEmpty();
	}

	@Test
	void checksumIsAdmitted() {
		assertThat(app.given().body("ab").post("/checksum").asString()).isEqualTo("195");
		assertThat(app.bean(ArenaMonitor.class).admission().admitted()).isOne();
	}

	@Test
	void leasedThreadHasTheArena() {
		Scenarios.get(app, "/report");
		assertThat(app.bean(Examples.class).report).succeedsWithin(Duration.ofSeconds(30))
			.isInstanceOf(MonotonicBufferResource.class);
	}

	@SpringBootConfiguration(proxyBeanMethods = false)
	@EnableAutoConfiguration
	@RestController
	static class Examples {

		final CompletableFuture<MemoryResource> report = new CompletableFuture<>();

		record Order(long id, BigDecimal total) {
		}

		@PostMapping("/orders")
		int count(@RequestBody PmrVector<Order> orders) { // was List<Order>
			return orders.size();
		}

		record Batch(@NotBlank String name, PmrString notes, PmrVector<@Valid Order> orders) {
		}

		@PostMapping("/batches")
		@RequestArena(maxBodySize = "50MB")
		Batch check(@Valid @RequestBody Batch batch) {
			return batch;
		}

		@PostMapping("/events")
		String who(@RequestBody PmrJson event) {
			return event.at("/sender/login").asString("nobody");
		}

		@PostMapping("/words")
		@RequestArena(limit = "32MB")
		int countDistinctWords(InputStream body, PolymorphicAllocator<Byte> allocator) {
			var words = new PmrHashSet<>(ElementTypes.STRING, allocator);
			new Scanner(body, UTF_8).forEachRemaining(words::add);
			return words.size();
		}

		@GetMapping("/primes")
		long countPrimes(@RequestParam int below, PolymorphicAllocator<Byte> allocator) {
			MemorySegment composite = allocator.allocateBytes(below);
			long primes = 0;
			for (long n = 2; n < below; n++) {
				if (composite.get(ValueLayout.JAVA_BYTE, n) == 0) {
					primes++;
					for (long multiple = n * n; multiple < below; multiple += n) {
						composite.set(ValueLayout.JAVA_BYTE, multiple, (byte) 1);
					}
				}
			}
			return primes;
		}

		@PostMapping("/checksum")
		@RequestArena(limit = "${checksum.limit:32MB}", reserve = "64KB", reservePerBodyByte = "1")
		long checksum(InputStream body, PolymorphicAllocator<Byte> allocator) throws IOException {
			MemorySegment copy = allocator.resource().allocateFrom(ValueLayout.JAVA_BYTE, body.readNBytes(2));
			return (long) copy.get(ValueLayout.JAVA_BYTE, 0) + copy.get(ValueLayout.JAVA_BYTE, 1);
		}

		@PostMapping("/sheets")
		@RequestArena(heap = "40MB", heapPerBodyByte = "30")
		long importSheet(@RequestParam MultipartFile file) throws IOException {
			return file.getBytes().length;
		}

		@GetMapping("/report")
		void report() {
			ArenaLease lease = ArenaLease.acquire();
			Thread.startVirtualThread(() -> {
				try (lease) {
					lease.run(this::writeReport);
				}
			});
		}

		private void writeReport() {
			this.report.complete(MemoryResources.getDefaultResource());
		}

	}

}
