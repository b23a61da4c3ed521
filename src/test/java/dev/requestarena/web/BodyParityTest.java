package dev.requestarena.web;

import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import org.hibernate.validator.HibernateValidatorFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.core.PriorityOrdered;
import org.springframework.http.ResponseEntity;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.http.converter.cbor.JacksonCborHttpMessageConverter;
import org.springframework.http.converter.json.MappingJackson2HttpMessageConverter;
import org.springframework.validation.beanvalidation.LocalValidatorFactoryBean;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.dataformat.cbor.CBORMapper;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.container.PmrHashMap;
import dev.requestarena.container.PmrString;
import dev.requestarena.container.PmrVector;
import dev.requestarena.json.PmrJson;
import dev.requestarena.support.RunningApplication;
import dev.requestarena.web.internal.body.HandlerBodies;

import static dev.requestarena.web.BodyHandlers.post;
import static dev.requestarena.web.BodyHandlers.send;
import static org.assertj.core.api.Assertions.assertThat;

/** Bodies that a type on the heap takes, and that its twin in the arena must take too. */
class BodyParityTest {

	private static final String NUMBERS = IntStream.range(0, 110_000).boxed().toList().toString().replace(" ", "");

	private static final String TEXT = "\"" + "é😀\\n".repeat(100_000) + "\"";

	@RegisterExtension
	static RunningApplication app = new RunningApplication(Handlers.class, "springdoc.api-docs.enabled=false",
			"server.shutdown=immediate", "logging.level.org.springframework.web=error");

	@AfterEach
	void nothingLeaks() {
		BodyHandlers.assertSettles(app);
	}

	private static String many(String element, int count) {
		return "[" + (element + ",").repeat(count - 1) + element + "]";
	}

	private static void assertReply(String path, String body, String expected) {
		HttpResponse<String> reply = post(app, path, body);
		assertThat(reply.statusCode()).as("%s: %.300s", path, reply.body()).isEqualTo(200);
		assertThat(reply.body().equals(expected)).as("%s: %.300s", path, reply.body()).isTrue();
	}

	@Test
	void aListMayHoldThousandsOfSmallContainers() {
		assertReply("/rows", many("[1,2]", 3000), many("[1,2]", 3000));
		assertReply("/events", many("{\"id\":1,\"data\":{\"a\":[1]}}", 3000),
				many("{\"id\":1,\"data\":{\"a\":[1]}}", 3000));
		assertThat(post(app, "/rows", many("[]", 100_000)).statusCode()).isEqualTo(413);
	}

	@Test
	void aMemberThatIsSkippedDoesNotCount() {
		for (String member : List.of(NUMBERS, TEXT, "{\"a\":[" + TEXT + "]}")) {
			assertReply("/skipping", "{\"x\":" + member + ",\"items\":[{\"x\":" + member + ",\"id\":1},{\"id\":2}]}",
					"{\"items\":[{\"id\":1},{\"id\":2}]}");
		}
	}

	@Test
	void aContainerThatJacksonBuffersDoesNotCount() {
		String members = "\"note\":" + TEXT + ",\"numbers\":" + NUMBERS + ",\"tags\":[\"a\"]";
		assertReply("/unwrapped", "{" + members + "}", "{" + members + "}");
		assertReply("/typed", "{" + members + ",\"kind\":\"series\"}", "{\"kind\":\"series\"," + members + "}");
		assertThat(post(app, "/typed", "{\"numbers\":" + NUMBERS.replace("]", "")).statusCode()).isEqualTo(400);
	}

	@Test
	void whatEndsUpOnTheHeapStillCounts() {
		assertThat(post(app, "/unwrapped", "{\"tags\":" + many("\"a\"", 200_000) + "}").statusCode()).isEqualTo(413);
		// Each of the parser's reads ends within a value that is skipped.
		String element = "1,1],\"text\":\"" + "x".repeat(7978) + "\"},{\"x\":[";
		assertThat(element).hasSize(8000);
		assertThat(post(app, "/notes", "[{\"x\":[" + " ".repeat(7993) + element.repeat(100) + "]}]").statusCode())
			.isEqualTo(413);
	}

	@Test
	void anAnySettersMapTakesAnyNumberOfMembersInOrder() {
		String members = IntStream.range(0, 60_000)
			.mapToObj((i) -> "\"member" + i + "\":" + i)
			.collect(Collectors.joining(",", "{", "}"));
		assertReply("/others", members, members);
		assertThat(post(app, "/others", "{\"a\":null}").statusCode()).isEqualTo(400);
	}

	@Test
	void cborFillsAContainer() throws Exception {
		byte[] body = CBORMapper.shared()
			.writeValueAsBytes(JsonMapper.shared().readTree("{\"note\":\"é\",\"numbers\":" + NUMBERS + "}"));
		HttpRequest request = HttpRequest.newBuilder(app.uri("/series"))
			.headers("Content-Type", "application/cbor", "Accept", "application/cbor")
			.POST(HttpRequest.BodyPublishers.ofByteArray(body))
			.build();
		byte[] reply = Scenarios.CLIENT.send(request, HttpResponse.BodyHandlers.ofByteArray()).body();
		JsonNode values = CBORMapper.shared().readTree(reply);
		assertThat(values.path("note").asString()).as("%.200s", values).isEqualTo("é");
		assertThat(values.path("numbers").toString().equals(NUMBERS)).isTrue();
	}

	@ParameterizedTest
	@ValueSource(strings = { "{\"id\":\"x\"}", "null", "{\"id\":1", "]", "nonsense" })
	void anErrorInLinesNamesItsLine(String bad) {
		for (int line : new int[] { 1, 3 }) {
			String body = "{\"id\":1}\r\n".repeat(line - 1) + bad + "\n{\"id\":4}\n";
			assertThat(send(app, "/items", body.getBytes(StandardCharsets.UTF_8), false, "application/x-ndjson").join()
				.body()).startsWith("JSON parse error on line " + line + ":");
		}
	}

	@Test
	void anElementTypesBeanMayInjectTheMapper() {
		assertReply("/secrets", "[{\"word\":\"a\"}]", "[{\"word\":\"a\"}]");
	}

	@Test
	void aTypeThatCannotBeStoredIsAnErrorAtStartUp() {
		assertThat(app.bean(StartUpLog.class).errors()).singleElement()
			.asString()
			.contains("Handlers#guarded", Guarded.class.getName(), "ReentrantLock", "ElementTypes.mapped");
	}

	@Test
	@SuppressWarnings("removal")
	void soIsAContainerThatJackson2WouldRead() {
		StartUpLog log = new StartUpLog();
		HandlerBodies.check(
				List.of(app.context().getBean("requestMappingHandlerMapping", RequestMappingHandlerMapping.class)),
				List.of(new MappingJackson2HttpMessageConverter()));
		assertThat(log.errors())
			.anySatisfy(
					(error) -> assertThat(error).contains("Handlers#items", "Jackson 2", "spring-boot-starter-jackson"))
			.noneMatch((error) -> error.contains("Handlers#heap"));
	}

	/**
	 * With JPA on the class path, the cache would hold each element that was validated.
	 */
	@Test
	void theValidatorCachesNoTraversal() {
		assertThat(app.bean(LocalValidatorFactoryBean.class).unwrap(HibernateValidatorFactory.class))
			.hasFieldOrPropertyWithValue("traversableResolverResultCacheEnabled", false);
	}

	/** Collects what the check of handlers logs, up to the first look at it. */
	static final class StartUpLog extends ListAppender<ILoggingEvent> {

		private final Logger logger = (Logger) LoggerFactory.getLogger(HandlerBodies.class);

		StartUpLog() {
			start();
			this.logger.addAppender(this);
		}

		List<String> errors() {
			this.logger.detachAppender(this);
			return this.list.stream()
				.filter((event) -> event.getLevel() == Level.ERROR)
				.map(ILoggingEvent::getFormattedMessage)
				.toList();
		}

	}

	/** Puts back Spring's converter, which test applications start without. */
	static final class WithCbor implements BeanPostProcessor, PriorityOrdered {

		@Override
		public Object postProcessBeforeInitialization(Object bean, String name) {
			if (bean instanceof RequestMappingHandlerAdapter adapter) {
				adapter.setMessageConverters(Stream
					.concat(adapter.getMessageConverters().stream(), Stream.of(new JacksonCborHttpMessageConverter()))
					.toList());
			}
			return bean;
		}

		@Override
		public int getOrder() {
			return 0;
		}

	}

	@SpringBootConfiguration(proxyBeanMethods = false)
	@EnableAutoConfiguration
	@RestController
	static class Handlers {

		@Bean
		static WithCbor withCbor() {
			return new WithCbor();
		}

		@Bean
		static StartUpLog startUpLog() {
			return new StartUpLog();
		}

		@Bean
		static ElementType<Secret> secrets(JsonMapper mapper) {
			return ElementTypes.mapped(Secret.class, ElementTypes.STRING, mapper::writeValueAsString,
					(text) -> mapper.readValue(text, Secret.class));
		}

		@ExceptionHandler
		ResponseEntity<String> unreadable(HttpMessageNotReadableException ex) {
			return ResponseEntity.badRequest().body(ex.getMessage());
		}

		@PostMapping("/rows")
		List<PmrVector<Integer>> rows(@RequestBody List<PmrVector<Integer>> body) {
			return body;
		}

		@PostMapping("/events")
		List<Event> events(@RequestBody List<Event> body) {
			return body;
		}

		@PostMapping("/skipping")
		Skipping skipping(@RequestBody Skipping body) {
			return body;
		}

		@PostMapping("/notes")
		List<Note> notes(@RequestBody List<Note> body) {
			return body;
		}

		@PostMapping("/unwrapped")
		Unwrapped unwrapped(@RequestBody Unwrapped body) {
			return body;
		}

		@PostMapping("/typed")
		Typed typed(@RequestBody Typed body) {
			return body;
		}

		@PostMapping("/series")
		Values series(@RequestBody Values body) {
			return body;
		}

		@PostMapping("/others")
		Others others(@RequestBody Others body) {
			return body;
		}

		@PostMapping("/items")
		PmrVector<Item> items(@RequestBody PmrVector<Item> body) {
			return body;
		}

		@PostMapping("/secrets")
		PmrVector<Secret> secrets(@RequestBody PmrVector<Secret> body) {
			return body;
		}

		@PostMapping("/guarded")
		PmrVector<Guarded> guarded(@RequestBody PmrVector<Guarded> body) {
			return body;
		}

		@PostMapping("/heap")
		List<Item> heap(@RequestBody List<Item> body) {
			return body;
		}

	}

	record Event(int id, PmrJson data) {
	}

	record Item(int id) {
	}

	@JsonIgnoreProperties(ignoreUnknown = true)
	record Skipping(PmrVector<Item> items) {
	}

	@JsonIgnoreProperties(ignoreUnknown = true)
	record Note(String text, PmrString more) {
	}

	record Values(PmrString note, PmrVector<Integer> numbers, List<String> tags) {
	}

	record Unwrapped(@JsonUnwrapped Values values) {
	}

	@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
	@JsonTypeName("series")
	record Typed(PmrString note, PmrVector<Integer> numbers, List<String> tags) {
	}

	static class Others {

		@JsonAnySetter
		@JsonAnyGetter
		public PmrHashMap<String, Integer> members;

	}

	static class Secret {

		public String word;

		final ReentrantLock lock = new ReentrantLock();

	}

	record Guarded(ReentrantLock lock) {
	}

}
