package dev.requestarena.web;

import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.util.ClassUtils;

import dev.requestarena.container.PmrVector;
import dev.requestarena.support.RunningApplication;

import static org.assertj.core.api.Assertions.assertThat;

class HandOverTest {

	private static final String ONE = "[{\"id\":1,\"item\":\"tea\"}]";

	private static final String ONE_AS_TEXT = "[Order[id=1, item=tea]]";

	private static final String MANY = IntStream.range(0, 10_000)
		.mapToObj((i) -> "{\"id\":" + i + ",\"item\":\"thé " + i + "\"}")
		.collect(Collectors.joining(",", "[", "]"));

	/** The data source only has the clients configured. */
	@RegisterExtension
	static RunningApplication app = new RunningApplication(HandOverHandlers.class, "arena.request.limit=3MB",
			"arena.request.task-grace=1ms", "spring.datasource.url=unused", "springdoc.api-docs.enabled=false",
			"spring.autoconfigure.exclude=org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration",
			"logging.level.org.springframework.web=error");

	@AfterEach
	void everyArenaIsReleased() {
		HandOverHandlers.QUEUED.clear();
		BodyHandlers.assertSettles(app);
	}

	/** The JDK's two, and those of the other clients that are on the class path. */
	static Stream<String> factories() {
		return Stream.concat(Stream.of("jdk", "simple"),
				Map.of("apache", "org.apache.hc.client5.http.classic.HttpClient", "jetty",
						"org.eclipse.jetty.client.HttpClient", "reactor", "reactor.netty.http.client.HttpClient")
					.entrySet()
					.stream()
					.filter((each) -> ClassUtils.isPresent(each.getValue(), null))
					.map(Map.Entry::getKey));
	}

	static List<String> shapes() {
		return List.of("itself", "record", "list", "map", "array", "view", "unmodifiable", "lambda", "json", "block");
	}

	@ParameterizedTest
	@MethodSource("factories")
	void aClientSendsAndReadsEachKindOfBody(String factory) {
		for (String path : List.of("/relay?", "/relay?as=application/x-ndjson&", "/shared/relay?", "/relay/text?",
				"/relay/bytes?")) {
			assertThat(post(path + "factory=" + factory, MANY).body()).as(path).isEqualTo(MANY);
		}
		for (String shape : List.of("record", "map")) {
			assertThat(post("/relay/nested?shape=" + shape + "&factory=" + factory, ONE).body())
				.isEqualTo("{\"orders\":" + ONE + "}");
		}
	}

	@Test
	void manyCallsTogetherMaySendMoreThanTheRequestsLimit() {
		assertThat(post("/relay?factory=jdk&times=12", MANY).body()).isEqualTo(MANY);
	}

	@Test
	void aClientThatBootDidNotBuildReadsContainersAndNamesTheRemedyForSendingThem() {
		assertThat(post("/shared/relay?factory=plain", ONE).body()).isEqualTo(ONE);
		for (String shape : List.of("itself", "declared", "json")) {
			assertThat(post("/relay/nested?factory=plain&shape=" + shape, ONE).body())
				.contains("Spring Boot's RestClient.Builder", "shared = true");
		}
	}

	@ParameterizedTest
	@MethodSource("shapes")
	void confinedMemoryIsRefusedBeforeAnAsyncMethodIsQueued(String shape) {
		HttpResponse<String> reply = post("/later?shape=" + shape, ONE);
		assertThat(reply.statusCode()).isEqualTo(500);
		assertThat(reply.body()).contains("Services.later", "@RequestArena(shared = true)");
		assertThat(HandOverHandlers.QUEUED).isEmpty();
	}

	@ParameterizedTest
	@ValueSource(strings = { "/shared/later?shape=itself", "/shared/later?shape=unmodifiable", "/later?shape=heap" })
	void anAsyncMethodThatStartsAfterTheReplyHasItsData(String path) {
		ArenaMonitor monitor = app.bean(ArenaMonitor.class);
		assertThat(post(path, ONE).statusCode()).isEqualTo(202);
		Scenarios
			.eventually(() -> assertThat(monitor.statistics().active()).isEqualTo(path.contains("shared") ? 1 : 0));
		CompletableFuture.runAsync(HandOverHandlers.QUEUED.remove()).join();
		assertThat(HandOverHandlers.SEEN.remove()).contains(ONE_AS_TEXT);
	}

	@Test
	void anAsyncMethodCanHandItsArgumentOnToAnother() {
		assertThat(post("/shared/twice", ONE).statusCode()).isEqualTo(200);
		CompletableFuture.runAsync(HandOverHandlers.QUEUED.remove()).join();
		CompletableFuture.runAsync(HandOverHandlers.QUEUED.remove()).join();
		assertThat(HandOverHandlers.SEEN.remove()).isEqualTo(ONE_AS_TEXT);
	}

	@Test
	void aTaskThatIsCancelledOrRejectedDoesNotHoldTheArena() {
		assertThat(post("/shared/never", ONE).body()).contains("full");
		BodyHandlers.assertSettles(app);
	}

	@Test
	void otherArgumentsAreNeitherRefusedNorLoaded() {
		assertThat(post("/later/bystanders", ONE).statusCode()).isEqualTo(200);
		assertThat(HandOverHandlers.QUEUED).hasSize(1);
	}

	@ParameterizedTest
	@MethodSource("shapes")
	void aRequestsMemoryIsNeverCached(String shape) {
		for (String path : List.of("/cached", "/shared/cached")) {
			for (String as : List.of("key", "result", "sync")) {
				assertThat(post(path + "?shape=" + shape + "&as=" + as, ONE).body()).as(path + " " + as)
					.contains("The " + as.replace("sync", "result") + " for the cache", "List.copyOf");
			}
		}
		assertThat(cache("results").get(shape)).isNull();
		assertThat(cache("syncResults").get(shape)).isNull();
	}

	@ParameterizedTest
	@ValueSource(strings = { "/cached?shape=heap&as=result", "/cached?shape=heap&as=sync",
			"/cached?shape=itself&as=neither", "/shared/cached?shape=application&as=result" })
	void whatOutlivesTheRequestIsCachedAsBefore(String path) {
		assertThat(post(path, ONE).body()).isEqualTo(ONE_AS_TEXT);
		assertThat(post(path, "[]").body()).isEqualTo(ONE_AS_TEXT);
		PmrVector<?> kept = cache("results").get("application", PmrVector.class);
		if (kept != null) {
			kept.close();
		}
	}

	private static Cache cache(String name) {
		return app.bean(CacheManager.class).getCache(name);
	}

	private static HttpResponse<String> post(String path, String json) {
		return BodyHandlers.post(app, path, json);
	}

}
